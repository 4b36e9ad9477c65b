import type { Source, Span } from "../go/source";

/** The span with its whole lines if nothing else is on them, or else with a semicolon that follows it. */
export function wholeLines(source: Source, span: Span): Span {
  const [start, stop] = [source.lineStart(span.start), source.lineStop(span.end)];
  const rest = source.text.slice(span.end, stop);
  if (source.text.slice(start, span.start).trim() === "" && ["", ";"].includes(rest.trim())) {
    return { start, end: Math.min(stop + 1, source.text.length) };
  }
  return { start: span.start, end: rest.trimStart().startsWith(";") ? span.end + rest.indexOf(";") + 1 : span.end };
}
