// `genericize check` beside `go fix`, on a copy of the installed Go's source.
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { CLI, GOROOT, quantile, report, temporaryFolder, timeCommand } from "./measure.mjs";

const PACKAGES = ["./net/...", "./go/...", "./encoding/..."];
const folder = temporaryFolder();
const root = join(folder, "go");
cpSync(GOROOT, root, { recursive: true, dereference: true, preserveTimestamps: true });

const env = { ...process.env, GOROOT: root, GOCACHE: join(folder, "cache"), GOTOOLCHAIN: "local" };
const options = { cwd: join(root, "src"), env };
const ours = () => timeCommand(process.execPath, [CLI, "check", ...PACKAGES], options);
const theirs = () => timeCommand("go", ["fix", "-diff", "-slicescontains", "-mapsloop", ...PACKAGES], options);

report("check, empty caches (go fix)", "ms", ours(), theirs(), 0.1);

const rounds = [1, 2, 3].map((round) => {
  appendFileSync(join(root, "src/strings/strings.go"), `\nfunc Edit${round}() int { return ${round} }\n`);
  return [ours(), theirs()];
});
const median = (side) =>
  quantile(
    rounds.map((round) => round[side]),
    0.5,
  );
report("check, after an edit to strings (go fix)", "ms", median(0), median(1), 1);
