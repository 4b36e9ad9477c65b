// Builds the checker for this platform and bundles the command line and the extension into dist/.
import { build } from "esbuild";
import { buildChecker } from "./checker.mjs";
import { fromRoot } from "./paths.mjs";

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  logLevel: "warning",
};

buildChecker(process.platform, process.arch);
await build({
  ...shared,
  entryPoints: [fromRoot("server/src/cli/main.ts")],
  outfile: fromRoot("dist/cli.js"),
  banner: { js: "#!/usr/bin/env node" },
});
