import { hunksOf, type Line } from "./hunks";
import { relativePath, type Colours } from "./terminal";
import type { FileChange } from "./write";

/** `patch` reads a name up to its first space, unless a tab ends it. */
const headerName = (name: string): string => (name.includes(" ") ? `${name}\t` : name);

/** An empty range is given by the line before it. */
function span(skipped: number, lines: Line[], otherSide: Line["sign"]): string {
  const count = lines.filter(({ sign }) => sign !== otherSide).length;
  return `${count === 0 ? skipped : skipped + 1},${count}`;
}

function fileDiff({ path, before, after }: FileChange, { bold, cyan, green, red }: Colours): string[] {
  const hunks = hunksOf(before ?? "", after);
  if (hunks.length === 0) return [];
  const name = relativePath(path);
  const show = ({ sign, text }: Line): string[] => {
    const line = sign + text.replace(/\n$/, "");
    const painted = sign === "+" ? green(line) : sign === "-" ? red(line) : line;
    return text.endsWith("\n") ? [painted] : [painted, "\\ No newline at end of file"];
  };
  return [
    bold(`--- ${before === undefined ? "/dev/null" : headerName(`a/${name}`)}`),
    bold(`+++ ${headerName(`b/${name}`)}`),
    ...hunks.flatMap(({ oldSkipped, newSkipped, lines }) => [
      cyan(`@@ -${span(oldSkipped, lines, "+")} +${span(newSkipped, lines, "-")} @@`),
      ...lines.flatMap(show),
    ]),
  ];
}

/** A diff that `git apply` and `patch -p1` accept in the current folder. Lines keep their own line ends. */
export function unifiedDiff(changes: FileChange[], colours: Colours): string {
  return changes
    .toSorted((a, b) => (a.path < b.path ? -1 : 1))
    .flatMap((change) => fileDiff(change, colours))
    .map((line) => `${line}\n`)
    .join("");
}
