import type { TypedFile } from "../go/program";
import { point, type Span } from "../go/source";
import { ancestors, commentsIn, nodeAt } from "../go/tree";

const DIRECTIVE = "genericize:ignore";

/** `//genericize:ignore`, then perhaps rule names, then perhaps a reason. With no known rule it silences all. */
function silences(comment: string, rule: string, rules: string[]): boolean {
  const [first, ...words] = comment
    .slice(2)
    .trim()
    .split(/[\s,]+/);
  const end = words.findIndex((word) => !rules.includes(word));
  const named = end < 0 ? words : words.slice(0, end);
  return first === DIRECTIVE && (named.length === 0 || named.includes(rule));
}

/** The comments on the offset's line, and on the lines of comments right above it. */
function commentsAt(file: TypedFile, offset: number): Span[] {
  const { source } = file;
  let start = source.lineStart(offset);
  while (
    start > 0 &&
    source.text
      .slice(source.lineStart(start - 1), start)
      .trimStart()
      .startsWith("//")
  ) {
    start = source.lineStart(start - 1);
  }
  return commentsIn(file, { start, end: source.lineStop(offset) });
}

/** Whether a directive stands on or above the line where one of the places starts, or above its function. */
export function isIgnored(file: TypedFile, places: Span[], rule: string, rules: string[]): boolean {
  if (!file.source.text.includes(DIRECTIVE)) return false;
  return places.some(({ start }) => {
    const node = nodeAt(file, point(start));
    const decl = node && (ancestors(node).at(-1) ?? node);
    const comments = [start, decl?.start ?? start].flatMap((offset) => commentsAt(file, offset));
    return comments.some((comment) => silences(file.source.of(comment), rule, rules));
  });
}
