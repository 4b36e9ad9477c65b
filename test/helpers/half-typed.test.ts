/** Completion in code that doesn't parse. `‸` is the cursor. */
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { HelperItem } from "../../server/src/engine/api";
import { goMod, inFolder, newEngine } from "../support/module";

const engine = newEngine();
afterAll(() => engine.dispose());

/** What the function uses is declared after it, where a parser that has lost its way would miss it. */
const fileWith = (body: string): string => `package m

func work(ids []id, ch chan []id, v any) []id {
	${body}
}

func use(...any) bool { return true }

func load() []id { return nil }

type id int

type box struct{ ids []id }
`;

function documentOf(path: string, marked: string): { document: TextDocument; cursor: number } {
  const document = TextDocument.create(path, "go", 1, marked.replace("‸", ""));
  engine.setDocument(path, document.getText());
  return { document, cursor: marked.indexOf("‸") };
}

function itemsAt(path: string, marked: string): Promise<HelperItem[]> {
  const { document, cursor } = documentOf(path, marked);
  return engine.completions(path, document.positionAt(cursor));
}

async function accept(path: string, marked: string, label = "dedup"): Promise<string> {
  const result = await (await itemsAt(path, marked)).find((item) => item.label === label)?.verify();
  if (!result?.ok) return result?.refusal.reason ?? "not offered";
  const { range, plain, support } = result.value;
  const edits = [{ range, newText: plain }, ...support.flatMap((file) => file.edits)];
  return TextDocument.applyEdits(documentOf(path, marked).document, edits);
}

const inModule = (work: (path: string) => Promise<void>): Promise<void> =>
  inFolder({ "go.mod": goMod() }, (root: string) => work(join(root, "work.go")));

/** Each has `«expression»`, after which the user has typed a dot. */
const PLACES = [
  "«ids»",
  "unused := «ids»\n\tuse(1)",
  "var n []id = «load()»\n\tif use() {\n\t}",
  "return «ids»",
  "use(«ids»)",
  "use(1, use(«ids»\n\treturn nil",
  "use(\n\t\t«ids»\n\t)",
  "missing(«ids», 2)",
  "_ = box{ids: «ids»",
  '_ = map[string][]id{\n\t\t"}": «ids[1:]»\n\t}',
  "if «ids»",
  "if len(«ids») > 0 {\n\t\treturn nil\n\t}",
  "if all := load(); use(«all»",
  "if all := «ids»\n\treturn nil",
  "if use() {\n\t} else if all := []id{1}; len(«all»",
  "if use() &&\n\t\tuse(«ids»",
  "if func() bool { return use(«ids»",
  "for _, each := range «ids»",
  "for _, each := range «[]id{1, 1}» {\n\t\tuse(each)\n\t}",
  "for _, row := range [][]id{{1}} {\n\t\tuse(«row»",
  "for _, row := range [][]id{«ids»",
  "for i := 0; i < len(«ids»",
  "for all := «ids»",
  "switch len(«ids»",
  "switch {\n\tcase use(«ids»",
  "switch all := v.(type) {\n\tcase []id:\n\t\treturn «all»\n\tdefault:\n\t}",
  "select {\n\tcase all := <-ch:\n\t\tuse(«all»\n\t}",
  "select {\n\tcase ch <- «ids»",
  "defer «ids»",
  "go func() {\n\t\tall := load() // {\n\t\tuse('(', `\nfunc (`, «all»\n\t}()",
  "_ = «v.([]id)»",
  "_ = «box{}.ids»",
  "a, b := «ids»",
  "_ = «append(ids,\n\t\t1)»",
];

test.each(["", "ded"])("the call replaces the expression and the name, with %j typed", (typed) =>
  inModule(async (path) => {
    for (const place of PLACES) {
      const text = await accept(path, fileWith(place.replace("«", "").replace("»", `.${typed}‸`)));
      const expected = fileWith(place.replace("«", "dedup(").replace("»", ")"));
      expect.soft(text.split("\n// dedup returns")[0], place).toBe(expected);
      expect.soft(text, place).toContain("\nfunc dedup[");
    }
  }),
);

test("the name may be on the next line, or go on after the cursor", () =>
  inModule(async (path) => {
    for (const body of ["return ids.\n\t\tded‸", "return ids.de‸dup", "return (ids).dedup‸()"])
      expect(await accept(path, fileWith(body)), body).toContain("\treturn dedup(ids)\n}");
  }));

test("the code may be at the top level, or end the file", () =>
  inModule(async (path) => {
    const start = "package m\n\nvar ids []int\n\nvar unique = ";
    for (const ending of ["", "\n"])
      expect(await accept(path, `${start}ids.d‸${ending}`)).toContain(`${start}dedup(ids)\n\n// dedup returns`);
  }));

test("a call that the user has yet to finish is not refused", () =>
  inModule(async (path) => {
    expect(await accept(path, fileWith("if ids.ind‸ {\n\t}"), "indexOf")).toContain("if slices.Index(ids, 0) {");
  }));

test("a helper that is inserted twice in a row is added once", () =>
  inModule(async (path) => {
    const once = await accept(path, fileWith("use(ids.ded‸\n\treturn NEXT"));
    const twice = await accept(path, once.replace("dedup(ids)", "$&)").replace("NEXT", "load().‸"));
    expect(twice).toContain("return dedup(load())");
    expect(twice.match(/^func dedup/gm)).toHaveLength(1);
  }));

test("nothing is offered in comments and literals, or for what is no collection", () =>
  inModule(async (path) => {
    const bodies = [
      "// ids.‸",
      "// see ids.\n\tded‸",
      "/*\n\tids.ded‸\n\t*/",
      'use("ids.‸")',
      'use("\\" ids.‸',
      "use(`\n\tids.‸`)",
      "use(1.‸",
      "use(ids...‸",
      "ids‸",
      "v.‸",
      "[]id.‸",
      "unknown.‸",
      '"text".‸',
      "func() [2]id { return [2]id{} }().‸",
      "ids.zzz‸",
    ];
    for (const body of bodies) expect.soft(await itemsAt(path, fileWith(body)), body).toEqual([]);
  }));

test("the palette lists what fits the expression at the cursor, or says why nothing does", () =>
  inModule(async (path) => {
    const listed = async (body: string): Promise<string> => {
      const { document, cursor } = documentOf(path, fileWith(body));
      const at = document.positionAt(cursor);
      const result = await engine.helpersFor(path, { start: at, end: at });
      return result.ok ? result.value.map(({ label }) => label).join(" ") : result.refusal.reason;
    };
    expect(await listed("return lo‸ad()")).toBe("dedup dedupBy remove removeFunc removeAt filter map concat splice");
    expect(await listed("use(map[bool]id{‸})")).toBe("keys values filterMap equal");
    expect(await listed("use(v‸)")).toBe("Select a slice or a map; this has the type any.");
    expect(await listed("id‸s = nil")).toMatch(/where it is read/);
    expect(await listed("use(unkno‸wn)")).toMatch(/type is unknown/);
  }));
