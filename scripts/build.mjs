// Builds the checker for this platform and bundles the command line and the extension into dist/.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { buildChecker } from "./checker.mjs";
import { noticesOf } from "./notices.mjs";
import { fromRoot } from "./paths.mjs";

const { values } = parseArgs({ options: { "no-checker": { type: "boolean" } } });

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
};

const bundles = await Promise.all([
  build({
    ...shared,
    entryPoints: [fromRoot("server/src/cli/main.ts")],
    outfile: fromRoot("dist/cli.js"),
    banner: { js: "#!/usr/bin/env node" },
  }),
  build({
    ...shared,
    entryPoints: [fromRoot("client/src/extension.ts")],
    outfile: fromRoot("dist/extension.js"),
    external: ["vscode"],
  }),
]);
writeFileSync(fromRoot("dist/NOTICES.txt"), noticesOf(bundles.map(({ metafile }) => metafile)));

try {
  if (!values["no-checker"]) buildChecker(process.platform, process.arch);
} catch (error) {
  const missing = error.code === "ENOENT";
  console.error(missing ? "Building needs Go 1.19 or later on PATH: https://go.dev/dl" : "The checker didn't build.");
  process.exit(1);
}
