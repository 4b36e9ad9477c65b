/** Splits Go into tokens, just finely enough to follow the brackets of code that doesn't parse. */
import type { Span } from "../../go/source";

export interface Token extends Span {
  /** A `mark` is one character of punctuation, or a newline. */
  kind: "word" | "literal" | "comment" | "mark";
}

const isDigit = (char: string): boolean => char >= "0" && char <= "9";

export const isWordChar = (char = ""): boolean =>
  (char >= "a" && char <= "z") || (char >= "A" && char <= "Z") || char === "_" || isDigit(char) || char > "\x7f";

function skipWhile(text: string, from: number, test: (char: string) => boolean): number {
  let at = from;
  while (at < text.length && test(text.charAt(at))) at++;
  return at;
}

export const wordEnd = (text: string, from: number): number => skipWhile(text, from, isWordChar);

function skipPast(text: string, from: number, closer: string): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

/** A quote that is never closed ends with its line. */
function quoteEnd(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start] && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return text[at] === text[start] ? at + 1 : at;
}

function tokenAt(text: string, start: number): Token {
  const char = text.charAt(start);
  if (isDigit(char))
    return { kind: "literal", start, end: skipWhile(text, start, (each) => isWordChar(each) || each === ".") };
  if (isWordChar(char)) return { kind: "word", start, end: wordEnd(text, start) };
  if (char === "`") return { kind: "literal", start, end: skipPast(text, start + 1, "`") };
  if (char === '"' || char === "'") return { kind: "literal", start, end: quoteEnd(text, start) };
  if (text.startsWith("/*", start)) return { kind: "comment", start, end: skipPast(text, start + 2, "*/") };
  if (text.startsWith("//", start)) {
    const stop = text.indexOf("\n", start);
    return { kind: "comment", start, end: stop < 0 ? text.length : stop };
  }
  return { kind: "mark", start, end: start + 1 };
}

export function* tokensOf(text: string, from = 0): Generator<Token> {
  for (let at = from; at < text.length;) {
    if (text[at] === " " || text[at] === "\t") at++;
    else {
      const token = tokenAt(text, at);
      yield token;
      at = token.end;
    }
  }
}
