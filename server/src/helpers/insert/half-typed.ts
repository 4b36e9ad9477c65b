/**
 * Makes half-typed code parse, so that the checker can type what stands before the dot.
 *
 *  if ok(users.con‸            ⇒      if ok(users._()); true {}}
 *      the rest of the function
 */
import type { Span } from "../../go/source";
import { isWordChar, tokensOf, wordEnd, type Token } from "./tokens";

export interface Postfix {
  dot: number;
  /** What has been typed between the dot and the cursor. */
  typed: string;
  /** The end of the name, and of empty parentheses after it. */
  end: number;
}

/** An open bracket, and what the statement directly inside it still lacks. */
interface Level {
  closer: string;
  header?: Header;
}

/** The start of an `if`, `for`, `switch` or `case`, before its body. */
interface Header {
  keyword: string;
  semicolons: number;
  /** A literal's type has begun, so the next brace may not be the body's. */
  literal?: "func" | "composite";
}

const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));
const DECLARATIONS = ["func", "type", "var", "const"];
const isSpace = (char = ""): boolean => char === " " || char === "\t" || char === "\n";

/** The `.name` that ends at the cursor, going by the characters alone. The dot may end the line before. */
export function postfixAt(text: string, cursor: number): Postfix | undefined {
  let start = cursor;
  while (isWordChar(text[start - 1])) start--;
  let dot = start - 1;
  while (isSpace(text[dot])) dot--;
  if (text[dot] !== "." || text[dot - 1] === ".") return undefined;
  const end = start === cursor ? cursor : wordEnd(text, cursor);
  return { dot, typed: text.slice(start, cursor), end: text.startsWith("()", end) ? end + 2 : end };
}

function startsDeclaration(text: string, { start, end }: Span): boolean {
  return text[start - 1] === "\n" && DECLARATIONS.includes(text.slice(start, end));
}

function endsOperand(text: string, token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== "mark" || ")]}".includes(text.charAt(token.start)));
}

/** The header that is still open after a token at its own level. */
function advance(header: Header | undefined, text: string, token: Token, previous?: Token): Header | undefined {
  const word = text.slice(token.start, token.end);
  if (["if", "for", "switch", "case"].includes(word)) return { keyword: word, semicolons: 0 };
  if (!header) return undefined;
  switch (word) {
    case "range":
      return { ...header, keyword: word };
    case ";":
      return { keyword: header.keyword, semicolons: header.semicolons + 1 };
    case "func":
      return { ...header, literal: "func" };
    case "[":
    case "struct":
    case "interface":
      return { ...header, literal: header.literal ?? "composite" };
    case "{":
      if (header.literal === "func") return { ...header, literal: undefined };
      return header.keyword === "case" || (header.literal && !isSpace(text[token.start - 1])) ? header : undefined;
    case ":":
      return header.keyword === "case" && text[token.end] !== "=" ? undefined : header;
    case "\n":
      return endsOperand(text, previous) ? undefined : header;
    default:
      return header;
  }
}

function finish({ keyword, semicolons }: Header): string {
  if (keyword === "case") return ":";
  if (keyword === "range") return " {}";
  if (keyword === "for") return `${"; ".repeat(Math.max(2 - semicolons, 0))} {}`;
  return semicolons > 0 ? " {}" : "; true {}";
}

/** What closes all that is open at the dot; undefined if it lies in a comment or a literal. */
function closersAt(text: string, dot: number): string | undefined {
  let levels: Level[] = [];
  let previous: Token | undefined;
  for (const token of tokensOf(text)) {
    if (token.end > dot) {
      if (token.start !== dot || !endsOperand(text, previous)) return undefined;
      return levels.reduceRight((all, { header, closer }) => all + (header ? finish(header) : "") + closer, "");
    }
    if (token.kind === "comment") continue;
    if (startsDeclaration(text, token) && text[token.start] === "f") levels = [];
    const level = levels.at(-1);
    if (level) level.header = advance(level.header, text, token, previous);
    const char = text.charAt(token.start);
    const closer = CLOSERS.get(char);
    if (closer) levels.push({ closer });
    else if (")]}".includes(char)) {
      const opened = levels.findLastIndex((each) => each.closer === char);
      if (opened >= 0) levels.length = opened;
    }
    previous = token;
  }
  return undefined;
}

/** The text from the line break before the next top-level declaration, or else the white space that ends the file. */
function laterDeclarations(text: string, from: number): string {
  for (const token of tokensOf(text, from)) if (startsDeclaration(text, token)) return text.slice(token.start - 1);
  return text.slice(text.trimEnd().length);
}

/**
 * The file with its declaration cut short at the dot, and closed. It starts and ends as the original does.
 * The selector is undefined, so nothing around it has a say in its type; it is called because `go` and `defer` need a call.
 */
export function probeText(text: string, { dot, end }: Postfix): string | undefined {
  const closers = closersAt(text, dot);
  return closers === undefined ? undefined : `${text.slice(0, dot)}._()${closers}${laterDeclarations(text, end)}`;
}
