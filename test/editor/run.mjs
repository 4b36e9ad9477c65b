// Packages the extension, and runs suite.ts against that package in a real VS Code.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { fromRoot } from "../../scripts/paths.mjs";
import { makeVsix, THIS_PLATFORM } from "../../scripts/vsix.mjs";
import { findChromium, prepareCodeServer } from "./code-server.mjs";
import { runInCodeServer, runOnDesktop } from "./launchers.mjs";

const headless = !process.env.GENERICIZE_VSCODE && findChromium() !== undefined;
if (headless) prepareCodeServer();

const root = realpathSync(mkdtempSync(join(tmpdir(), "genericize-editor-")));
process.on("exit", () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
const [folder, suite, resultFile] = ["team", "extension/suite.js", "result.json"].map((name) => join(root, name));

const vsix = await makeVsix(THIS_PLATFORM, root);
// The tar of Windows reads zip files.
execFileSync(...(process.platform === "win32" ? ["tar", ["-xf", vsix]] : ["unzip", ["-q", vsix]]), { cwd: root });
cpSync(fromRoot("examples"), folder, { recursive: true });
mkdirSync(join(root, "data"));
await build({
  entryPoints: [fromRoot("test/editor/suite.ts")],
  outfile: suite,
  bundle: true,
  platform: "node",
  external: ["vscode"],
  define: { RESULT_FILE: JSON.stringify(resultFile), ONLY: JSON.stringify(process.argv[2] ?? "") },
});

const launch = headless ? runInCodeServer : runOnDesktop;
await launch({ dataDir: join(root, "data"), extension: join(root, "extension"), suite, folder }).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});

// VS Code reports success when the extension host dies half-way, so only the suite's own record counts.
const results = existsSync(resultFile) ? JSON.parse(readFileSync(resultFile, "utf8")) : [];
for (const { name, failure } of results) console.log(failure ? `FAIL ${name}\n${failure}` : `ok   ${name}`);
const passed = results.filter(({ failure }) => !failure).length;
console.log(results.length > 0 ? `${passed} passed, ${results.length - passed} failed` : "The suite didn't finish.");
if (passed === 0 || passed < results.length) process.exitCode = 1;
