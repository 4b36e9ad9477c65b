// node test/bench/sweep.mjs [--verbose] DIR...
// Runs "Genericize helper" on every function and method of each package, and counts the outcomes. It writes nothing.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { diffLines } from "diff";
import { functionsOf, genericizeAt, withProduct } from "./product.mjs";

const { values, positionals } = parseArgs({ options: { verbose: { type: "boolean" } }, allowPositionals: true });

function changedLines({ before, after }) {
  return diffLines(before, after)
    .filter(({ added, removed }) => added || removed)
    .map(({ added, value }) => value.trimEnd().replace(/^/gm, added ? "    + " : "    - "))
    .join("\n");
}

await withProduct(async ({ engine, load }) => {
  for (const dir of positionals) {
    const counts = { edits: 0, reasons: 0, "stopped by verification": 0, crashes: 0 };
    const functions = functionsOf(await load(resolve(dir))).filter((decl) => !decl.file.test);
    for (const decl of functions) {
      const result = await genericizeAt(engine, decl).catch((error) => ({ crash: error.stack }));
      const text = result.crash ?? result.refusal?.reason ?? result.value.notes.join(" ");
      const unverified = text.startsWith("The result would not compile");
      counts[result.crash ? "crashes" : result.ok ? "edits" : unverified ? "stopped by verification" : "reasons"]++;
      if (values.verbose || result.crash || unverified) console.log(`  ${decl.name.name}: ${text}`);
      if (values.verbose && result.ok) console.log(result.value.files.map(changedLines).join("\n"));
    }
    const summary = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
    console.log(`${dir}: ${functions.length} functions and methods: ${summary.join(", ")}`);
    if (counts.crashes > 0) process.exitCode = 1;
  }
});
