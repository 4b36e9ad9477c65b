/** Helpers that take elements out of a slice or put some in. Each leaves its input alone. */
import type { Helper } from "../helper";

export const removeFunc: Helper = {
  name: "removeFunc",
  otherNames: ["withoutFunc"],
  doc: "returns a new slice with the elements of s that don't satisfy match, in order. It returns nil if s is nil.",
  typeParams: { S: "~[]E", E: "any" },
  params: [
    ["s", "S"],
    ["match", "func(E) bool"],
  ],
  result: "S",
  whenEmpty: "likeInput",
  body: `if s == nil {
	return nil
}
out := make(S, 0, len(s))
for i := range s {
	if !match(s[i]) {
		out = append(out, s[i])
	}
}
return out`,
};

export const removeAt: Helper = {
  name: "removeAt",
  otherNames: ["withoutIndex"],
  doc: "returns a new slice with the elements of s other than s[i], in order. It panics if i is out of range, as for a nil s.",
  typeParams: { S: "~[]E", E: "any" },
  params: [
    ["s", "S"],
    ["i", "int"],
  ],
  result: "S",
  whenEmpty: "empty",
  body: `out := make(S, len(s)-1)
copy(out, s[:i])
copy(out[i:], s[i+1:])
return out`,
};

export const splice: Helper = {
  name: "splice",
  otherNames: ["spliceSlice"],
  doc: "returns a new slice with items in place of the n elements of s from index i, in order. It never returns nil, and panics if they are out of range.",
  typeParams: { S: "~[]E", E: "any" },
  params: [
    ["s", "S"],
    ["i", "int"],
    ["n", "int"],
    ["items", "...E"],
  ],
  result: "S",
  whenEmpty: "empty",
  body: `tail := s[i:][n:]
out := make(S, 0, i+len(items)+len(tail))
out = append(out, s[:i]...)
out = append(out, items...)
return append(out, tail...)`,
};

export const concat: Helper = {
  name: "concat",
  otherNames: ["concatSlices"],
  doc: "returns a new slice with the elements of all the parts, in order. It returns nil if they have none.",
  typeParams: { S: "~[]E", E: "any" },
  params: [["parts", "...S"]],
  result: "S",
  whenEmpty: "nil",
  body: `size := 0
for _, part := range parts {
	size += len(part)
}
if size == 0 {
	return nil
}
out := make(S, 0, size)
for _, part := range parts {
	out = append(out, part...)
}
return out`,
  standard: { since: 22, call: "slices.Concat($1)", whenEmpty: "nil" },
};
