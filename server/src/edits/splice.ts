import { countBefore, type Span } from "../go/source";

/** Replaces a span of clean text. Lists of splices are sorted, and never overlap. */
export interface Splice extends Span {
  text: string;
}

const growth = (splice: Splice): number => splice.text.length - (splice.end - splice.start);

/** Sorts splices, keeping insertions at one place in the order given and ahead of a replacement that starts there. */
export function sortSplices(splices: Splice[]): Splice[] {
  const sorted = splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
  sorted.forEach((splice, i) => {
    const next = sorted[i + 1];
    if (next && next.start < splice.end) throw new Error(`Two edits overlap at offset ${next.start}.`);
  });
  return sorted;
}

export function applySplices(text: string, splices: Splice[]): string {
  const parts: string[] = [];
  let at = 0;
  for (const splice of splices) {
    parts.push(text.slice(at, splice.start), splice.text);
    at = splice.end;
  }
  return parts.join("") + text.slice(at);
}

/** The splices that lead from the edited text back to `text`. */
export function invertSplices(text: string, splices: Splice[]): Splice[] {
  let shift = 0;
  return splices.map((splice) => {
    const start = splice.start + shift;
    shift += growth(splice);
    return { start, end: start + splice.text.length, text: text.slice(splice.start, splice.end) };
  });
}

/** Where an offset lands after the splices. One inside a replaced span lands at its start. */
export function offsetAfter(offset: number, splices: Splice[]): number {
  const count = countBefore(splices, (splice) => splice.end > offset);
  const shift = splices.slice(0, count).reduce((sum, splice) => sum + growth(splice), 0);
  return Math.min(offset, splices[count]?.start ?? offset) + shift;
}

/** One list with the effect of `first` and then `second`, which counts in the text that `first` produced. */
export function composeSplices(text: string, first: Splice[], second: Splice[]): Splice[] {
  const result = applySplices(applySplices(text, first), second);
  const steps = [
    ...invertSplices(text, first).map((splice) => ({ ...splice, back: growth(splice), forth: 0 })),
    ...second.map((splice) => ({ ...splice, back: 0, forth: growth(splice) })),
  ].sort((a, b) => a.start - b.start);

  const composed: Splice[] = [];
  let [back, forth] = [0, 0];
  for (let i = 0, step = steps[0]; step;) {
    const [start, from] = [step.start + back, step.start + forth];
    let end = step.end;
    for (; step && step.start <= end; step = steps[++i]) {
      end = Math.max(end, step.end);
      back += step.back;
      forth += step.forth;
    }
    composed.push({ start, end: end + back, text: result.slice(from, end + forth) });
  }
  return composed.filter((splice) => splice.text !== text.slice(splice.start, splice.end));
}
