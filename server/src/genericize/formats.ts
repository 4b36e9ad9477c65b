/** The verbs of Printf-like calls, which tie their operands to kinds of types. */
import type { BasicLit, CallExpr, Expr } from "../go/syntax";
import { calleeName } from "../go/tree";
import { isString, methodsOf } from "../go/type-queries";
import type { Type } from "../go/types";
import { FLOATS, INTEGERS, STRINGS, termOf } from "./terms";

export interface Verb {
  format: BasicLit;
  /** Where its letter stands in the file. */
  offset: number;
  arg: Expr;
  /** The basic types that it suits. */
  terms: string[];
  printsLikeV(type: Type): boolean;
}

const TERMS_BY_LETTERS: [string, string[]][] = [
  ["dbocUO", INTEGERS],
  ["eEfFgG", FLOATS],
  ["sq", STRINGS],
  ["xX", [...INTEGERS, ...STRINGS]],
  ["t", ["bool"]],
];

function printsLikeV(letter: string, terms: string[], type: Type): boolean {
  const has = (...names: string[]): boolean => methodsOf(type).some(({ name }) => names.includes(name));
  if (has("Format")) return false;
  // %d prints a time.Month as 1, and %v as January.
  if (has("String", "Error")) return letter === "s";
  return "dsgt".includes(letter) && terms.includes(termOf(type));
}

/** The verbs of a call with a literal format, but for those that suit every type. */
export function verbsOf(call: CallExpr): Verb[] {
  const signature = call.fun.type;
  if (signature.kind !== "func" || !signature.variadic || call.ellipsis !== undefined) return [];
  const [format, ...args] = call.args.slice(Math.max(signature.params.length - 2, 0));
  if (format?.kind !== "BasicLit" || !isString(format.type) || !calleeName(call)?.name.endsWith("f")) return [];

  const directives = [...format.value.matchAll(/%([-+# \d.*[\]]*)(.)/g)].filter((match) => match[2] !== "%");
  // With `%*d` or `%[2]d`, verbs and operands don't pair off in order.
  if (directives.some((match) => /[*[]/.test(match[0]))) return [];
  return directives.flatMap(({ 0: whole, 1: flags = "", 2: letter = "", index }, i): Verb[] => {
    const arg = args[i];
    if (!arg || "vT".includes(letter)) return [];
    const terms = TERMS_BY_LETTERS.find(([letters]) => letters.includes(letter))?.[1] ?? [];
    const onlyPads = /^-?([1-9]\d*)?$/.test(flags);
    const offset = format.start + index + whole.length - 1;
    return [{ format, offset, arg, terms, printsLikeV: (type) => onlyPads && printsLikeV(letter, terms, type) }];
  });
}
