import { structuredPatch } from "diff";
import { relativePath, type Colours } from "./terminal";
import type { FileChange } from "./write";

/** `patch` reads a name up to its first space, unless a tab ends it. */
const headerName = (name: string): string => (name.includes(" ") ? `${name}\t` : name);

/** An empty range is given by the line before it. */
const span = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;

function fileDiff({ path, before, after }: FileChange, { bold, cyan, green, red }: Colours): string[] {
  const { hunks } = structuredPatch("", "", before ?? "", after, undefined, undefined, { context: 3 });
  if (hunks.length === 0) return [];
  const name = relativePath(path);
  const paint = (line: string): string =>
    line.startsWith("+") ? green(line) : line.startsWith("-") ? red(line) : line;
  return [
    bold(`--- ${before === undefined ? "/dev/null" : headerName(`a/${name}`)}`),
    bold(`+++ ${headerName(`b/${name}`)}`),
    ...hunks.flatMap((hunk) => [
      cyan(`@@ -${span(hunk.oldStart, hunk.oldLines)} +${span(hunk.newStart, hunk.newLines)} @@`),
      ...hunk.lines.map(paint),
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
