import type { Type } from "../go/types";

/** `cmp.Ordered`, written out. */
export const ORDERED =
  "~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr | ~float32 | ~float64 | ~string";

/** What a helper that builds a slice returns when it has no elements. `likeInput` is nil for a nil input alone. */
export type WhenEmpty = "nil" | "empty" | "likeInput";

/** The same thing in Go's standard library. */
export interface Standard {
  /** N, for Go 1.N. */
  since: number;
  /** Go, with `$1`, `$2`… for the arguments. */
  call: string;
  whenEmpty?: WhenEmpty;
}

/** One helper. Its generic form, its specialised form, its snippet and its docs all come from this. */
export interface Helper {
  name: string;
  /** For when the name is taken. */
  otherNames: string[];
  /** Its doc comment, after its name: order, aliasing and the nil case. */
  doc: string;
  /** Each with its constraint, in order. `S` is always `~[]E`, and `M` is `~map[K]V`. */
  typeParams: Record<string, string>;
  params: [name: string, type: string][];
  result: string;
  /** gofmt-clean statements, not indented. */
  body: string;
  /** Where concrete types make a plainer body possible. */
  specialisedBody?: string;
  whenEmpty?: WhenEmpty;
  standard?: Standard;
}

/** A type for each of a helper's type parameters. */
export type Bindings = Record<string, Type>;

/** A function of the user's that does what a helper does. */
export interface Equivalent {
  helper: Helper;
  /** For each of the function's parameters, the index of the helper's. */
  order: number[];
  whenEmpty?: WhenEmpty;
}
