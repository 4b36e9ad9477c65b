// node test/bench/families.mjs MODULE...
// In a copy of each module with the go directive raised, merges the families of its root package and runs its tests.
// The families are found without the product: functions whose text is the same but for their names and basic types.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { functionsOf, genericizeAt, save, withProduct } from "./product.mjs";

const BASIC_TYPES = /\b(bool|string|byte|rune|u?int(8|16|32|64)?|float(32|64))\b/g;

function testResults(cwd) {
  const { stdout, stderr } = spawnSync("go", ["test", "-v", "-vet=off", "./..."], { cwd, encoding: "utf8" });
  const count = (outcome) => stdout.split("\n").filter((line) => line.startsWith(`--- ${outcome}`)).length;
  if (count("PASS") === 0) throw new Error(`No test passed in ${cwd}:\n${stdout}${stderr}`);
  return `${count("PASS")} tests pass and ${count("FAIL")} fail`;
}

await withProduct(async ({ engine, load, folder, textOf }) => {
  const outline = ({ typeExpr, body }) =>
    [typeExpr.params, typeExpr.results, body]
      .map((node) => (node ? textOf(node) : ""))
      .join("")
      .replace(/\/\/.*/g, "")
      .replace(BASIC_TYPES, "T")
      .replace(/\s+/g, "");

  for (const module of process.argv.slice(2)) {
    const dir = join(folder, basename(module));
    cpSync(module, dir, { recursive: true });
    execFileSync("go", ["mod", "edit", "-go=1.21"], { cwd: dir });
    execFileSync("go", ["mod", "tidy"], { cwd: dir });
    const before = testResults(dir);
    const plain = async () => functionsOf(await load(dir)).filter((decl) => !decl.recv && !decl.file.test);
    const groups = new Map();
    for (const decl of await plain()) groups.set(outline(decl), [...(groups.get(outline(decl)) ?? []), decl.name.name]);
    const families = [...groups].filter(([, names]) => names.length > 1);

    let merged = 0;
    for (const [text, names] of families) {
      const remaining = async () =>
        (await plain()).filter((decl) => names.includes(decl.name.name) && outline(decl) === text);
      const [lead] = await remaining();
      const result = lead && (await genericizeAt(engine, lead));
      if (result?.ok) save(result.value);
      const left = (await remaining()).map((decl) => decl.name.name);
      if (left.length === 0) merged++;
      else
        console.log(
          `  ${left.join(", ")} of ${names.length} left: ${result.refusal?.reason ?? result.value.notes.join(" ")}`,
        );
    }
    const members = families.flatMap(([, names]) => names).length;
    console.log(`${basename(module)}: ${merged} of ${families.length} families (${members} functions) merge whole`);
    const after = testResults(dir);
    console.log(`  before, ${before}; after, ${after}`);
    if (after !== before) process.exitCode = 1;
  }
});
