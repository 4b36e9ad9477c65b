// Runs one case: the Go before the edit, the edit, and the Go after it.
import { expect } from "vitest";
import { perform } from "./case-actions";
import { PROBES, goMod, goRun, inFolder, newEngine, readFiles, run, writeFiles } from "./module";

function filesOf({ files, fields: { go = [], saved = [] } }) {
  const save = (text) =>
    (saved.includes("bom") ? "\uFEFF" : "") + (saved.includes("crlf") ? text.replaceAll("\n", "\r\n") : text);
  const own = Object.entries(files).filter(([name]) => name !== "later.go");
  const written = own.map(([name, text]) => [name, name.endsWith(".go") ? save(text) : text]);
  return { "go.mod": goMod(go[0]), "probes.go": PROBES, ...Object.fromEntries(written) };
}

async function expectVets(root, env) {
  const { ok, stderr } = await run("go", ["vet", "-bools", "./..."], root, env);
  expect(ok, stderr).toBe(true);
}

async function expectUnharmed(root, { fields, files }, before, after, expected, source) {
  const result = await goRun(root);
  expect(result.ok, `${result.stderr}\n${source}`).toBe(true);
  expect(result.stdout, source).toBe(expected);
  if (Object.keys(files).some((name) => /_test\.go$|\//.test(name))) await expectVets(root);
  for (const GOOS of fields.goos ?? []) await expectVets(root, { GOOS });
  for (const [name, text] of Object.entries(after)) {
    if (before[name]?.includes("\r\n")) expect(text).not.toMatch(/(?<!\r)\n/);
    if (before[name]) expect(text.startsWith("\uFEFF")).toBe(before[name].startsWith("\uFEFF"));
  }
  if (!fields.saved) expect((await run("gofmt", ["-d", "."], root)).stdout).toBe("");
}

export function runCase(sharedEngine, testCase) {
  const { fields, files } = testCase;
  return inFolder(filesOf(testCase), async (root) => {
    const before = readFiles(root);
    const mayStay = fields.expect !== undefined;
    const original = fields.prints || fields.expect?.[0] === "unchanged" ? undefined : await goRun(root);
    if (original) expect(original.ok, original.stderr).toBe(true);

    const engine = fields.settings ? newEngine(JSON.parse(fields.settings[0])) : sharedEngine;
    const said = await perform(engine, root, fields).finally(() => engine !== sharedEngine && engine.dispose());
    const after = readFiles(root);
    const source = Object.entries(after)
      .flatMap(([name, text]) => (name === "probes.go" ? [] : text))
      .join("\n");
    const changed = JSON.stringify(after) !== JSON.stringify(before);
    if (process.env.VERBOSE) console.log(`${said}\n${source}`);

    if (fields.expect?.[0] === "unchanged") expect(after).toEqual(before);
    if (!mayStay) expect(changed, `nothing changed: ${said}`).toBe(true);
    for (const name of ["go.mod", ...(fields.untouched ?? [])]) expect(after[name]).toBe(before[name]);
    if (changed) {
      const expected = original?.stdout ?? `${fields.prints.join("\n")}\n`;
      await expectUnharmed(root, testCase, before, after, expected, source);
    }
    for (const pattern of fields.says ?? []) expect(said).toMatch(new RegExp(pattern, "i"));
    for (const pattern of fields.silent ?? []) expect(said).not.toMatch(new RegExp(pattern, "i"));
    for (const pattern of fields.want ?? []) expect(source).toMatch(new RegExp(pattern));
    for (const pattern of fields.gone ?? []) expect(source).not.toMatch(new RegExp(pattern));
    for (const text of fields.keep ?? []) expect(source).toContain(text);
    if (files["later.go"]) {
      writeFiles(root, { "later.go": files["later.go"] });
      await expectVets(root);
    }
  });
}
