/** Accepts every completion for many types, and builds the results. */
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { goMod, inFolder, newEngine, run, writeFiles } from "../support/module";

const engine = newEngine();
afterAll(() => engine.dispose());

const TYPES = `package m

import (
	"net"
	"net/url"
	"time"
)

type names []string

type order struct {
	Lines   []string
	OrderID int
}

type tree []tree

type bag struct{ items []int }

var (
	ints     []int
	floats   []float64
	named    names
	pointer  *names
	array    [3]string
	orders   []order
	refs     []*order
	values   []interface{}
	errs     []error
	times    []time.Time
	ips      []net.IP
	urls     []url.URL
	chunks   [][]byte
	rows     [][]int
	cubes    [][][]time.Time
	sets     []map[string]bool
	trees    tree
	bags     []bag
	funcs    []func()
	counts   map[string]int
	byTime   map[time.Time]order
	query    url.Values
	handlers map[time.Duration]func()
)
`;

const SLICE =
  "dedup dedupBy contains containsFunc remove removeFunc removeAt indexOf first filter map concat splice equal";
const OFFERED: Record<string, string> = {
  ...Object.fromEntries(
    "ints floats named pointer array orders refs errs times ips urls chunks rows cubes sets trees bags"
      .split(" ")
      .map((name) => [name, `${SLICE} convert`]),
  ),
  values: `${SLICE} ofType`,
  funcs: "dedupBy containsFunc removeFunc removeAt first filter map concat splice convert",
  counts: "keys sortedKeys values filterMap equal",
  byTime: "keys values filterMap equal",
  query: "keys sortedKeys values filterMap equal",
  handlers: "keys sortedKeys values filterMap",
};

/** The file after each of the variable's items has been accepted with its defaults. */
async function acceptEach(path: string, name: string): Promise<string[]> {
  const text = `package m\n\nvar _ = ${name}.\n`;
  const document = TextDocument.create(path, "go", 1, text);
  engine.setDocument(path, text);
  const items = await engine.completions(path, document.positionAt(text.length - 1));
  engine.setDocument(path, undefined);
  expect(items.map((item) => item.label).join(" "), name).toBe(OFFERED[name]);
  return items.map(({ edit: { range, plain, support } }) =>
    TextDocument.applyEdits(document, [{ range, newText: plain }, ...support.flatMap((file) => file.edits)]),
  );
}

/** One file with the imports and declarations of all. A helper that two of them added must be the same in both. */
function merged(texts: string[]): string {
  const paragraphs = texts.flatMap((text) => text.trimEnd().split("\n\n").slice(1));
  const imports = paragraphs.filter((each) => each.startsWith("import")).flatMap((each) => each.match(/".*"/g) ?? []);
  const header = [...new Set(imports)].map((path) => `import ${path}`);
  return `${["package m", ...header, ...new Set(paragraphs.filter((each) => !each.startsWith("import")))].join("\n\n")}\n`;
}

test.each(["1.16", "1.18", "1.24"])("every helper that is offered builds under go %s", (version) =>
  inFolder({ "go.mod": goMod(version), "types.go": TYPES }, async (root: string) => {
    for (const name of Object.keys(OFFERED)) {
      const use = merged(await acceptEach(join(root, "use.go"), name));
      writeFiles(join(root, name), { "types.go": TYPES, "use.go": use });
      if (process.env.VERBOSE) console.log(use.match(/^var _.*(\n\t.*)*/gm)?.join("\n"));
    }
    expect(await run("go", ["build", "./..."], root)).toMatchObject({ stderr: "" });
    expect((await run("gofmt", ["-d", "."], root)).stdout).toBe("");
  }),
);
