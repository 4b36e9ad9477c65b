import type { Helper } from "../helper";

export const keys: Helper = {
  name: "keys",
  otherNames: ["mapKeys", "keysOf"],
  doc: "returns the keys of m in a new slice, in no particular order. It never returns nil.",
  typeParams: { K: "comparable", V: "any" },
  params: [["m", "map[K]V"]],
  result: "[]K",
  whenEmpty: "empty",
  body: `out := make([]K, 0, len(m))
for k := range m {
	out = append(out, k)
}
return out`,
  standard: { since: 23, call: "slices.Collect(maps.Keys($1))", whenEmpty: "nil" },
};

export const sortedKeys: Helper = {
  name: "sortedKeys",
  otherNames: ["sortedMapKeys"],
  doc: "returns the keys of m in a new slice, in ascending order. It never returns nil.",
  typeParams: { K: "cmp.Ordered", V: "any" },
  params: [["m", "map[K]V"]],
  result: "[]K",
  whenEmpty: "empty",
  body: `out := make([]K, 0, len(m))
for k := range m {
	out = append(out, k)
}
slices.Sort(out)
return out`,
  standard: { since: 23, call: "slices.Sorted(maps.Keys($1))", whenEmpty: "nil" },
};

export const values: Helper = {
  name: "values",
  otherNames: ["mapValues", "valuesOf"],
  doc: "returns the values of m in a new slice, in no particular order. It never returns nil.",
  typeParams: { K: "comparable", V: "any" },
  params: [["m", "map[K]V"]],
  result: "[]V",
  whenEmpty: "empty",
  body: `out := make([]V, 0, len(m))
for _, v := range m {
	out = append(out, v)
}
return out`,
  standard: { since: 23, call: "slices.Collect(maps.Values($1))", whenEmpty: "nil" },
};
