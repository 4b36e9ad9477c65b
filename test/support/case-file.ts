// Reads case files. docs/contributing.md describes the format.

export function parseCases(text) {
  const cases = [];
  let file;
  for (const line of text.split("\n")) {
    const current = cases.at(-1);
    const marker = /^-- (.+) --$/.exec(line);
    const field = /^(\w+): (.*)$/.exec(line);
    if (line.startsWith("=== ")) {
      cases.push({ name: line.slice(4), fields: {}, files: {} });
      file = undefined;
    } else if (current && marker) current.files[(file = marker[1])] = "";
    else if (file) current.files[file] += `${line}\n`;
    else if (current && field) (current.fields[field[1]] ??= []).push(field[2]);
  }
  for (const { files } of cases) for (const name in files) files[name] = `${files[name].trimEnd()}\n`;
  return cases;
}
