// node test/bench/sweep.mjs [--verbose] [--apply] DIR...
// Runs "Genericize helper" on every function and method of each package, and counts the outcomes.
// With --apply it saves each edit before it makes the next, so that the tests of a copy can judge them all.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { diffLines } from "diff";
import { functionsOf, genericizeAt, save, withProduct } from "./product.mjs";

const { values, positionals } = parseArgs({
  options: { verbose: { type: "boolean" }, apply: { type: "boolean" } },
  allowPositionals: true,
});

function changedLines({ before, after }) {
  return diffLines(before, after)
    .filter(({ added, removed }) => added || removed)
    .map(({ added, value }) => value.trimEnd().replace(/^/gm, added ? "    + " : "    - "))
    .join("\n");
}

await withProduct(async ({ engine, load, textOf }) => {
  for (const dir of positionals) {
    const counts = { edits: 0, reasons: 0, "stopped by verification": 0, crashes: 0 };
    const list = async () => functionsOf(await load(resolve(dir))).filter((decl) => !decl.file.test);
    const identify = ({ file, recv, name }) => `${file.path} ${recv ? textOf(recv) : ""} ${name.name}`;
    let functions = await list();
    for (const id of functions.map(identify)) {
      const decl = functions.find((each) => identify(each) === id);
      if (!decl) continue;
      const result = await genericizeAt(engine, decl).catch((error) => ({ crash: error.stack }));
      const text = result.crash ?? result.refusal?.reason ?? result.value.notes.join(" ");
      const unverified = text.startsWith("The result would not compile");
      counts[result.crash ? "crashes" : result.ok ? "edits" : unverified ? "stopped by verification" : "reasons"]++;
      if (values.verbose || result.crash || unverified) console.log(`  ${decl.name.name}: ${text}`);
      if (values.verbose && result.ok) console.log(result.value.files.map(changedLines).join("\n"));
      if (values.apply && result.ok) {
        save(result.value);
        functions = await list();
      }
    }
    const summary = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
    console.log(`${dir}: ${summary.join(", ")}`);
    if (counts.crashes > 0) process.exitCode = 1;
  }
});
