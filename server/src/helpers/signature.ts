import { ANY, INVALID, basic, sliceOf, type Type } from "../go/types";
import type { Bindings, Helper } from "./helper";

/** The type that a piece of a helper's signature, such as `func(E) K`, has under the bindings. */
export function instantiate(pattern: string, bindings: Bindings): Type {
  const of = (part: string): Type => instantiate(part, bindings);
  const [, elem] = /^(?:\[\]|\.\.\.)(.*)$/.exec(pattern) ?? [];
  if (elem) return sliceOf(of(elem));
  const [, key, value = ""] = /^map\[(\w+)\](.*)$/.exec(pattern) ?? [];
  if (key) return { kind: "map", key: of(key), elem: of(value) };
  const [, inputs, output = ""] = /^func\((.*?)\) \(?(.*?)\)?$/.exec(pattern) ?? [];
  if (inputs)
    return {
      kind: "func",
      params: inputs.split(", ").map(of),
      results: output.split(", ").map(of),
      variadic: false,
      typeParams: [],
    };
  if (pattern === "any" || pattern === "interface{}") return ANY;
  return pattern.length === 1 ? (bindings[pattern] ?? INVALID) : basic(pattern);
}

/** The helper's first type parameter, if no argument tells Go what it is. */
export function uninferred({ typeParams, params }: Helper): string | undefined {
  const [letter = ""] = Object.keys(typeParams);
  return params.some(([, pattern]) => pattern.includes(letter)) ? undefined : letter;
}
