// How many labelled sites get a verified action: `node test/bench/recall.mjs SITES.tsv FOLDER`.
// The table has the columns repo, commit, path, line and idiom. The folder holds a checkout of each repo, by its name.
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { withProduct } from "./product.mjs";

/** A label may be this many lines off. */
const SLACK = 3;
const IDIOMS = ["contains", "index", "keys", "dedup", "remove", "values", "filter", "map", "find", "lookalike"];

const [table, folder] = process.argv.slice(2);
const sites = readFileSync(table, "utf8")
  .split("\n")
  .map((row) => row.split("\t"))
  .map(([repo, , path, line, idiom]) => ({ repo, path, line: Number(line) - 1, idiom }))
  .filter(({ idiom }) => IDIOMS.includes(idiom));

/** The actions on the site's own line, or else on the nearest line that has one. */
async function actionsAt(engine, path, line) {
  const offsets = [0, ...Array.from({ length: SLACK }, (_, i) => [i + 1, -i - 1]).flat()];
  for (const offset of offsets) {
    const start = { line: Math.max(line + offset, 0), character: 0 };
    const verified = [];
    for (const action of await engine.actions(path, { start, end: start }, { invoked: false }))
      if (action.title.startsWith("Replace with") && (await action.resolve()).ok) verified.push(action);
    if (verified.length > 0) return verified;
  }
  return [];
}

await withProduct(async ({ engine }) => {
  const counts = Object.fromEntries(IDIOMS.map((idiom) => [idiom, { sites: 0, action: 0, "quick-fix": 0 }]));
  for (const { repo, path, line, idiom } of sites) {
    const actions = await actionsAt(engine, resolve(folder, basename(repo), path), line);
    counts[idiom].sites++;
    counts[idiom].action += Number(actions.length > 0);
    counts[idiom]["quick-fix"] += Number(actions.some(({ kind }) => kind === "quickfix"));
    const isNotable = (idiom === "lookalike") === actions.length > 0;
    if (isNotable) console.log(`${idiom} ${join(basename(repo), path)}:${line + 1} ${actions[0]?.title ?? "missed"}`);
  }
  console.table(counts);
});
