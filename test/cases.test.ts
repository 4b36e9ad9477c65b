import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, test } from "vitest";
import { parseCases } from "./support/case-file";
import { runCase } from "./support/case-runner";
import { PROJECT, newEngine } from "./support/module";

const folder = join(PROJECT, "test/cases");
const engine = newEngine();
afterAll(() => engine.dispose());

for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".txt"))) {
  describe.concurrent(name, () => {
    for (const each of parseCases(readFileSync(join(folder, name), "utf8")))
      test(each.name, () => runCase(engine, each));
  });
}
