// Generates Go functions that hold an idiom, or something that nearly is one.
import fc from "fast-check";

const ELEMENTS = [
  { type: "int", values: ["1", "2", "1", "0"], constant: "1", key: ["X % 2", "int"], ordered: true },
  { type: "string", values: ['"a"', '"B"', '"a"', '"b"'], constant: '"a"', key: ["len(X)", "int"], ordered: true },
  { type: "level", values: ["3", "3", "1", "2"], constant: "3", key: ["int(X)", "int"] },
  { type: "float64", values: ["nan", "0", "nan", "negativeZero"], constant: "0", key: ["X > 0", "bool"] },
  { type: "rec", values: ['rec{1, "a"}', 'rec{2, "b"}', 'rec{1, "a"}', 'rec{1, "c"}'], key: ["X.id", "int"] },
  { type: "*rec", values: ["pool[0]", "pool[1]", "pool[0]", "nil"], constant: "nil", key: ["X.id", "int"] },
  { type: "interface{}", values: ["1", "[]int{1}", "1", "[]int{2}"], constant: "1", key: ["text(X)", "string"] },
];

/** Each gives the statements before the loop, and the collection. */
const SOURCES = {
  parameter: () => ["", "in"],
  named: ({ T }) => [`type list []${T}\ns := list(in)`, "s"],
  field: () => ["", "h.items"],
  call: ({ T }) => [`load := func() []${T} { note("load"); return in }`, "load()"],
  array: ({ T }) => [`var s [3]${T}\ncopy(s[:], in)`, "s"],
  captured: () => ["s := in\nshrink = func() { if len(s) > 0 { s = s[1:] } }", "s"],
};

/** Each gives the loop's opening, and the element. */
const WALKS = {
  value: (s) => [`for i, x := range ${s} {`, "x"],
  index: (s) => [`for i := range ${s} {`, `${s}[i]`],
  counted: (s) => [`for i := 0; i < len(${s}); i++ {`, `${s}[i]`],
  alias: (s) => [`for i := 0; i < len(${s}); i++ {\nx := ${s}[i]`, "x"],
  cached: (s) => [`for i, n := 0, len(${s}); i < n; i++ {`, `${s}[i]`],
  apart: (s) => [`var i int\nfor i = 0; i < len(${s}); i++ {`, `${s}[i]`],
  backward: (s) => [`for i := len(${s}) - 1; i >= 0; i-- {`, `${s}[i]`],
};

const TESTS = {
  variable: ({ x }) => `${x} == v`,
  differs: ({ x }) => `v != ${x}`,
  constant: ({ x, constant }) => `${x} == ${constant ?? "v"}`,
  pointer: ({ x }) => `${x} != h.one`,
  first: ({ x }) => `${x} != in[0]`,
  key: ({ x, key }) => `(${key(x)}) == (${key("v")})`,
  call: ({ x }) => `note(${x})`,
  shrinks: ({ x }) => `func() bool { shrink(); return true }() && ${x} == v`,
  overwrites: ({ x }) => `func() bool { in[len(in)-1] = v; return true }() && ${x} == v`,
  either: ({ x }) => `${x} == v || note(${x})`,
};

const GUARDS = {
  plain: (test, action) => `if ${test} {\n${action}\n}`,
  skip: (test, action) => `if !(${test}) {\ncontinue\n}\n${action}`,
  otherwise: (test, action) => `if !(${test}) {\ncontinue\n} else {\n${action}\n}`,
  named: (test, action) => `if ok := ${test}; ok {\n${action}\n}`,
};

/** Each gives the statement that starts the result, and its name. */
const STARTS = {
  nil: (R) => [`var out []${R}`, "out"],
  literal: (R) => [`out := []${R}{}`, "out"],
  room: (R, s) => [`out := make([]${R}, 0, len(${s}))`, "out"],
  padded: (R, s) => [`out := make([]${R}, len(${s}))`, "out"],
  named: (R) => [`type outs []${R}\nout := outs{}`, "out"],
  result: (R, _, T) => (R === T ? ["", "res"] : [`var out []${R}`, "out"]),
  inPlace: (R, _, T) => [R === T ? "out := in[:0]" : `var out []${R}`, "out"],
  existing: (R, _, T) => [R === T ? `out := []${R}{v, v}` : `var out []${R}`, "out"],
  field: (R, _, T) => (R === T ? ["", "h.kept"] : [`var out []${R}`, "out"]),
  watched: (R) => [`var out []${R}\ndefer func() { note(len(out)) }()`, "out"],
};

const BETWEEN = ["", "", "", 'note("between")', "in = append(in, v)", "shrink()"];

const LATER = {
  returned: (out, show) => `return ${show(out)}`,
  measured: (out) => `return len(${out})`,
  compared: (out) => `return ${out} == nil`,
  counted: (out) => `total := 0\nfor range ${out} {\ntotal++\n}\nreturn total`,
};

const HITS = [
  ["", "return true", "return false"],
  ["", "return false", 'note("missed")\nreturn true'],
  ["found := false", "found = true\nbreak", "return found"],
  ["var found bool", "found = true", "note(found)\nreturn found"],
  ["found := len(in) == 1", "found = true\nbreak", "return found"],
  ["all := true", "all = false\nbreak", "return all"],
  ["", "return i", "return -1"],
  ["at := -1", "at = i\nbreak", "return at"],
  ["at := -1", "at = i", "return at"],
  ["", "return X", "return nil"],
  ["", "in[0] = v\nnote(X)\nbreak", "return nil"],
  ["", 'note("hit")', "return nil"],
  ["", "in = append(in[:i], in[i+1:]...)\nbreak", "return in"],
];

const MARKS = [
  ["bool", (k) => `!seen[${k}]`, (k) => `seen[${k}] = true`],
  ["bool", (k) => `!seen[${k}]`, (k) => `seen[${k}] = len(in) > 3`],
  ["int", (k) => `seen[${k}] == 0`, (k) => `seen[${k}]++`],
  ["struct{}", (k) => `_, ok := seen[${k}]; !ok`, (k) => `seen[${k}] = struct{}{}`],
];

/** A loop that builds a slice of R, with `body(out)` inside. */
function building(c, R, body, { before = "", show = (out) => out } = {}) {
  const [start, out] = STARTS[c.start](R, c.s, c.T);
  return [before, start, c.between, c.open, body(out), "}", LATER[c.later](out, show)];
}

const add = (out, value) => `${out} = append(${out}, ${value})`;

const SHAPES = {
  search(c) {
    const [before, hit, after] = c.hit;
    return [before, c.between, c.open, c.guard(c.test, hit.replace("X", c.x)), "}", after];
  },
  filter: (c) => building(c, c.T, (out) => c.guard(c.test, add(out, c.x))),
  map: (c) =>
    building(c, c.K, (out) => (c.start === "padded" && c.flip ? `${out}[i] = ${c.key(c.x)}` : add(out, c.key(c.x)))),
  compact: (c) => [
    "n := 0",
    c.between,
    c.open.replace("n :=", "size :=").replace("< n", "< size"),
    c.guard(c.test, `in[n] = ${c.x}\nn++`),
    "}",
    c.flip ? "return in[:n]" : "return n",
  ],
  seen(c) {
    const [value, absent, mark] = c.mark;
    const [key, K] = c.byKey ? [c.key(c.x), c.K] : [c.x, c.T];
    const body = (out) =>
      `if ${absent(key)} {\n${(c.flip ? [mark(key), add(out, c.x)] : [add(out, c.x), mark(key)]).join("\n")}\n}`;
    return building(c, c.T, body, { before: `seen := map[${K}]${value}{}` });
  },
  seenSome(c) {
    const [value, absent, mark] = c.mark;
    const [key, K] = c.byKey ? [c.key(c.x), c.K] : [c.x, c.T];
    const unique = (out) =>
      `if ${absent(key)} {\n${(c.flip ? [mark(key), add(out, key)] : [add(out, key), mark(key)]).join("\n")}\n}`;
    const body = (out) => (c.byKey ? unique(out) : c.guard(c.test, unique(out)));
    return building(c, K, body, { before: `seen := map[${K}]${value}{}` });
  },
  adjacent(c) {
    const test = (out) =>
      c.byKey ? `len(${out}) == 0 || ${out}[len(${out})-1] != ${c.x}` : `i == 0 || ${c.x} != ${c.s}[i-1]`;
    return building(c, c.T, (out) => c.guard(test(out), add(out, c.x)));
  },
  mapSome: (c) => building(c, c.K, (out) => c.guard(c.test, add(out, c.key(c.x)))),
  branching: (c) => [
    c.between,
    c.open,
    `switch {\ncase ${c.x} == v:\n${c.flip ? "continue" : "return true"}\ncase ${c.test}:\nreturn true\n}`,
    "}",
    c.byKey ? "return false" : "return len(in)",
  ],
  removeAt(c) {
    const zero =
      { int: "0", level: "0", float64: "0", string: '""', rec: "rec{}" }[c.T] ??
      (c.flip && c.T !== "*rec" ? "0" : "nil");
    const move = c.flip && !c.byKey ? "in[at] = in[len(in)-1]" : "copy(in[at:], in[at+1:])";
    return ["at := 1", move, c.byKey && `in[len(in)-1] = ${zero}`, "return in[:len(in)-1]"];
  },
  nested(c) {
    const same = c.byKey ? `(${c.key("o")}) == (${c.key(c.x)})` : `o == ${c.x}`;
    const search = (out) =>
      `dup := false\nfor _, o := range ${out} {\nif ${same} {\ndup = true\n${c.flip ? "break" : ""}\n}\n}`;
    return building(c, c.T, (out) => `${search(out)}\n${c.guard("!dup", add(out, c.x))}`);
  },
  set(c) {
    const fill = `set := map[${c.T}]bool{}\n${c.open}\n${c.flip ? `set[${c.x}] = true` : `if !set[${c.x}] {\nset[${c.x}] = true\n}`}\n}`;
    const keys = { ...c, s: "set", open: "for k := range set {", start: unorderedStart(c) };
    return building(keys, c.T, (out) => add(out, "k"), { before: fill, show: (out) => `unordered(${out})` });
  },
  keys(c) {
    const [part, R] = c.byKey ? ["k", "string"] : ["e", c.T];
    const fill = `m := map[string]${c.T}{}\nfor i := range in {\nm[text(i)] = in[i]\n}`;
    const between = c.between.startsWith("in =") ? 'm["late"] = v' : c.between;
    const entries = {
      ...c,
      s: "m",
      between,
      open: c.byKey ? "for k := range m {" : "for _, e := range m {",
      start: unorderedStart(c),
    };
    const counts = c.start === "padded" && c.flip;
    const lines = building(entries, R, (out) => (counts ? `${out}[n] = ${part}\nn++` : add(out, part)), {
      before: fill + (counts ? "\nn := 0" : ""),
      show: (out) => `unordered(${out})`,
    });
    return R === "string" && c.start !== "field" && c.start !== "result" && c.guard === GUARDS.plain
      ? lines.toSpliced(-1, 0, "sort.Strings(out)")
      : lines;
  },
};

/** What is left in the input must not depend on a map's order. */
const unorderedStart = ({ start }) => (["inPlace", "field"].includes(start) ? "nil" : start);

const oneOf = (choices) => fc.constantFrom(...choices);
const mostly = (first, all) => fc.oneof(fc.constant(first), oneOf(all));

const CHOICES = fc.record({
  shape: oneOf([...Object.keys(SHAPES), "search", "search", "seen", "filter"]),
  element: oneOf(ELEMENTS),
  source: mostly("parameter", Object.keys(SOURCES)),
  walk: mostly("value", Object.keys(WALKS)),
  test: oneOf(Object.keys(TESTS)),
  guard: oneOf(Object.values(GUARDS)),
  start: oneOf(Object.keys(STARTS)),
  between: oneOf(BETWEEN),
  later: oneOf(Object.keys(LATER)),
  hit: oneOf(HITS),
  mark: oneOf(MARKS),
  byKey: fc.boolean(),
  flip: fc.boolean(),
  recovers: oneOf([false, false, false, true]),
});

function program(name, choice) {
  const {
    type: T,
    values,
    constant,
    key: [pattern, K],
  } = choice.element;
  const [setup, s] = SOURCES[["keys", "removeAt"].includes(choice.shape) ? "parameter" : choice.source]({ T });
  const [open, x] = WALKS[choice.walk](s);
  const c = { ...choice, T, K, s, x, open, constant, key: (of) => pattern.replace("X", of) };
  let body = SHAPES[choice.shape]({ ...c, test: TESTS[choice.test](c) })
    .filter(Boolean)
    .join("\n");
  if (!/\[i[\]+-]|= i\b|return i\b/.test(body.slice(body.indexOf(open) + open.length)))
    body = body.replace("for i, x :=", "for _, x :=");

  const holder = `*struct {\none ${T}\nitems, kept []${T}\n}`;
  const inputs = [
    "nil",
    `[]${T}{}`,
    ...[1, 3, 4].map((n) => `[]${T}{${values.slice(0, n)}}`),
    `[]${T}{${values.toReversed()}}`,
  ];
  return `
func ${name}(in []${T}, v ${T}, h ${holder}) (res []${T}, _ interface{}) {
${[choice.recovers && "defer func() { recover() }()", "shrink := func() {}", "_ = shrink", setup, body.replace(/return /g, (word, at) => (/func\(\) bool \{[^}]*$/.test(body.slice(0, at)) ? word : "return res, "))].filter(Boolean).join("\n")}
}

func init() {
for n := 0; n < 12; n++ {
in := [][]${T}{${inputs}}[n/2]
var h ${holder}
if n%2 == 0 {
h = &${holder.slice(1)}{${values[0]}, in, nil}
}
observe("${name}", func() interface{} {
res, value := ${name}(in, []${T}{${values}}[n%4], h)
return []interface{}{${choice.shape === "set" || choice.shape === "keys" ? "unordered(res)" : "res"}, value}
}, func() interface{} { return []interface{}{in, h != nil && note(h.kept)} })
}
}
`;
}

/** Each program is one file of package main, which prints what it does for twelve inputs. */
export function generate(seed, count) {
  return fc.sample(CHOICES, { seed, numRuns: count, unbiased: true }).map((choice, i) => {
    const text = program(`p${i}`, choice);
    return { name: `p${i}`, text: `package main\n${text.includes("sort.") ? '\nimport "sort"\n' : ""}${text}` };
  });
}
