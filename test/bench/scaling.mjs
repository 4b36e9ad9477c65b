// Time and peak memory of `genericize fix --diff`, for generated modules and for ones ten times their size.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, memoryOf, report, temporaryFolder } from "./measure.mjs";

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

const finding = (i) => `
func Find${i}(names []string) bool {
	for _, name := range names {
		if name == "${i}" {
			return true
		}
	}
	return false
}
`;

const other = (i) => `
func Sum${i}(names []string) (total int) {
	for _, name := range names {
		total += strings.Count(name, "${i}")
	}
	return total
}
`;

const SHAPES = {
  packages: (n) => ({ packages: 30 * n, findings: 3, others: 20 }),
  "file length": (n) => ({ packages: 1, findings: 3, others: 700 * n }),
  findings: (n) => ({ packages: 1, findings: 200 * n, others: 20 }),
};

async function measure({ packages, findings, others }) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "go.mod"), "module example.com/m\n\ngo 1.21\n");
  for (let i = 0; i < packages; i++) {
    mkdirSync(join(cwd, `p${i}`));
    writeFileSync(
      join(cwd, `p${i}/p.go`),
      `package p\n\nimport "strings"\n${repeat(findings, finding)}${repeat(others, other)}`,
    );
  }
  const start = performance.now();
  const child = spawn(process.execPath, [CLI, "fix", "--diff"], { cwd, stdio: "ignore" });
  let memory = 0;
  const watch = setInterval(() => (memory = Math.max(memory, memoryOf(child.pid))), 100);
  const [status] = await once(child, "exit");
  clearInterval(watch);
  if (status !== 0) throw new Error(`fix ended with status ${status}`);
  return { time: performance.now() - start, memory };
}

for (const [name, shape] of Object.entries(SHAPES)) {
  const [small, large] = [await measure(shape(1)), await measure(shape(10))];
  report(`ten times the ${name}: time (the smaller)`, "ms", large.time, small.time, 12);
  report(`ten times the ${name}: memory (the smaller)`, "MB", large.memory, small.memory, 12);
}
