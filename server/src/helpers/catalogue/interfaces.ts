/** Helpers between a slice of a concrete type and a slice of an interface. */
import type { Helper } from "../helper";

export const convert: Helper = {
  name: "convert",
  otherNames: ["convertSlice"],
  doc: "returns a new slice with the elements of s as values of an interface that they implement, in order. It returns nil if s is nil.",
  typeParams: { I: "any", E: "any" },
  params: [["s", "[]E"]],
  result: "[]I",
  whenEmpty: "likeInput",
  body: `if s == nil {
	return nil
}
out := make([]I, len(s))
for i, v := range s {
	if boxed := any(v); boxed != nil {
		out[i] = boxed.(I)
	}
}
return out`,
  specialisedBody: `if s == nil {
	return nil
}
out := make([]I, len(s))
for i, v := range s {
	out[i] = v
}
return out`,
};

export const ofType: Helper = {
  name: "ofType",
  otherNames: ["elementsOfType"],
  doc: "returns a new slice with the elements of s that have the result's element type, in order. It returns nil if there are none.",
  typeParams: { T: "any" },
  params: [["s", "[]any"]],
  result: "[]T",
  whenEmpty: "nil",
  body: `var out []T
for _, v := range s {
	if t, ok := v.(T); ok {
		out = append(out, t)
	}
}
return out`,
};
