// Runs the benchmarks one after another: all of them, or those named, as in `npm run bench -- editor`.
import { execFileSync, spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const ALL = ["bulk", "editor", "scaling", "helpers", "round-trip"];
const named = process.argv.slice(2);
const unknown = named.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark called ${unknown}. Choose from: ${ALL.join(", ")}.`);
  process.exit(2);
}

const go = execFileSync("go", ["version"], { encoding: "utf8" }).trim();
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}; ${go}; Node ${process.version}`);
for (const name of named.length > 0 ? named : ALL) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.mjs`, import.meta.url))], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
