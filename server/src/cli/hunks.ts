import { diffArrays } from "diff";

const CONTEXT = 3;

/** A line of a diff, with its line end if it has one. */
export interface Line {
  sign: " " | "-" | "+";
  text: string;
}

export interface Hunk {
  /** How many lines of each text come before it. */
  oldSkipped: number;
  newSkipped: number;
  lines: Line[];
}

function compare(before: string[], after: string[]): Line[] {
  return diffArrays(before, after).flatMap(({ added, removed, value }) =>
    value.map((text): Line => ({ sign: added ? "+" : removed ? "-" : " ", text })),
  );
}

/** The index of each line that occurs once. */
function uniqueLines(lines: string[]): Map<string, number> {
  const places = new Map<string, number>();
  lines.forEach((line, i) => places.set(line, places.has(line) ? -1 : i));
  return new Map([...places].filter(([, i]) => i >= 0));
}

/** A diff takes time in the square of its changes, so the texts are first cut at the lines that each has once. */
function compareInParts(before: string[], after: string[]): Line[] {
  const [old, fresh] = [uniqueLines(before), uniqueLines(after)];
  const cuts = compare(
    [...old.keys()].filter((line) => fresh.has(line)),
    [...fresh.keys()].filter((line) => old.has(line)),
  ).flatMap(({ sign, text }) => (sign === " " ? { i: old.get(text), j: fresh.get(text) } : []));
  return [{ i: 0, j: 0 }, ...cuts].flatMap(({ i, j }, n) =>
    compare(before.slice(i, cuts[n]?.i), after.slice(j, cuts[n]?.j)),
  );
}

export function hunksOf(before: string, after: string): Hunk[] {
  const split = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const lines = compareInParts(split(before), split(after));
  const hunks: Hunk[] = [];
  let [oldSkipped, newSkipped] = [0, 0];
  let open: Hunk | undefined;
  lines.forEach((line, i) => {
    const isNear = lines.slice(Math.max(i - CONTEXT, 0), i + CONTEXT + 1).some(({ sign }) => sign !== " ");
    if (!isNear) open = undefined;
    else if (open) open.lines.push(line);
    else hunks.push((open = { oldSkipped, newSkipped, lines: [line] }));
    if (line.sign !== "+") oldSkipped++;
    if (line.sign !== "-") newSkipped++;
  });
  return hunks;
}
