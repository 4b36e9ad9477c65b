import type { Helper } from "../helper";

export const contains: Helper = {
  name: "contains",
  otherNames: ["sliceContains"],
  doc: "reports whether v is in s. A nil s contains nothing.",
  typeParams: { E: "comparable" },
  params: [
    ["s", "[]E"],
    ["v", "E"],
  ],
  result: "bool",
  body: `for i := range s {
	if s[i] == v {
		return true
	}
}
return false`,
  standard: { since: 21, call: "slices.Contains($1, $2)" },
};

export const containsFunc: Helper = {
  name: "containsFunc",
  otherNames: ["sliceContainsFunc"],
  doc: "reports whether an element of s satisfies match, trying them in order. A nil s contains nothing.",
  typeParams: { E: "any" },
  params: [
    ["s", "[]E"],
    ["match", "func(E) bool"],
  ],
  result: "bool",
  body: `for i := range s {
	if match(s[i]) {
		return true
	}
}
return false`,
  standard: { since: 21, call: "slices.ContainsFunc($1, $2)" },
};

export const indexOf: Helper = {
  name: "indexOf",
  otherNames: ["sliceIndex"],
  doc: "returns the index of the first v in s, or -1 if there is none, as in a nil s.",
  typeParams: { E: "comparable" },
  params: [
    ["s", "[]E"],
    ["v", "E"],
  ],
  result: "int",
  body: `for i := range s {
	if s[i] == v {
		return i
	}
}
return -1`,
  standard: { since: 21, call: "slices.Index($1, $2)" },
};

export const indexFunc: Helper = {
  name: "indexFunc",
  otherNames: ["sliceIndexFunc"],
  doc: "returns the index of the first element of s that satisfies match, or -1 if there is none, as in a nil s.",
  typeParams: { E: "any" },
  params: [
    ["s", "[]E"],
    ["match", "func(E) bool"],
  ],
  result: "int",
  body: `for i := range s {
	if match(s[i]) {
		return i
	}
}
return -1`,
  standard: { since: 21, call: "slices.IndexFunc($1, $2)" },
};

export const first: Helper = {
  name: "first",
  otherNames: ["firstOr"],
  doc: "returns the first element of s, or fallback if s is empty or nil.",
  typeParams: { E: "any" },
  params: [
    ["s", "[]E"],
    ["fallback", "E"],
  ],
  result: "E",
  body: `if len(s) == 0 {
	return fallback
}
return s[0]`,
};
