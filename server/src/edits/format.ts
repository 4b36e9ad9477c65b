import { diffArrays } from "diff";
import type { Snapshot } from "../go/snapshot";
import { countBefore, type Source } from "../go/source";
import { applySplices, composeSplices, invertSplices, type Splice } from "./splice";

const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const withoutSpace = (line: string): string => line.replace(/\s+/g, "");

/** Line by line, how `text` becomes `formatted`. Lines that differ only in spacing are paired, each on its own. */
function lineSplices(text: string, formatted: string): Splice[] {
  const [before, after] = [splitLines(text), splitLines(formatted)];
  const splices: Splice[] = [];
  let [offset, i, j] = [0, 0, 0];
  let hunk: Splice | undefined;
  for (const { added, removed, count } of diffArrays(before.map(withoutSpace), after.map(withoutSpace))) {
    for (let n = 0; n < count; n++) {
      const [old, fresh] = [added ? "" : (before[i++] ?? ""), removed ? "" : (after[j++] ?? "")];
      const paired = !added && !removed;
      if (hunk && !paired) {
        hunk.end += old.length;
        hunk.text += fresh;
      } else if (old !== fresh) splices.push({ start: offset, end: offset + old.length, text: fresh });
      hunk = paired ? undefined : splices.at(-1);
      offset += old.length;
    }
  }
  return splices;
}

/** Once gofmt has broken a line, such as a signature with a struct in it, a second run may break the next. */
async function settledFormat(snapshot: Snapshot, text: string, path: string): Promise<string | undefined> {
  const formatted = await snapshot.format(text, path);
  const broke = formatted !== undefined && splitLines(formatted).length > splitLines(text).length;
  return broke ? snapshot.format(formatted, path) : formatted;
}

/**
 * Extends splices so that what they touch is gofmt-clean. In a file that was clean, neighbours are realigned too;
 * in one that wasn't, they keep every byte.
 */
export async function formatSplices(snapshot: Snapshot, source: Source, splices: Splice[]): Promise<Splice[]> {
  const edited = applySplices(source.text, splices);
  const formatted = await settledFormat(snapshot, edited, source.path);
  if (formatted === undefined || formatted === edited) return splices;

  const touched = invertSplices(source.text, splices);
  const isTouched = (line: Splice): boolean => {
    const blank = edited.slice(line.start, line.end).trim() === "";
    const from = countBefore(touched, (each) => each.end >= line.start);
    return touched
      .slice(
        from,
        countBefore(touched, (each) => each.start > line.end),
      )
      .some((each) => {
        // Whole lines that were added or removed leave the lines beside them alone, unless those are blank.
        const isWhole = each.text === "" ? (edited[each.start - 1] ?? "\n") === "\n" : each.text.endsWith("\n");
        const endsAtLineStart = each.end === line.start && isWhole;
        return blank || (each.start < line.end && !endsAtLineStart);
      });
  };
  const all = lineSplices(edited, formatted);
  const near = all.filter(isTouched);
  if (near.length === all.length || (await snapshot.format(source.text, source.path)) === source.text) {
    return composeSplices(source.text, splices, all);
  }
  // gofmt sorts imports by moving lines, and half of a move would lose or repeat one.
  const keepsTokens = (splice: Splice): boolean => {
    const tokens = (text: string): string => withoutSpace(text).replaceAll(";", "");
    return tokens(splice.text) === tokens(edited.slice(splice.start, splice.end));
  };
  return composeSplices(source.text, splices, near.filter(keepsTokens));
}
