// Makes this platform's .vsix; with --all, one for each platform and the universal one; with --target, the named one.
import { parseArgs } from "node:util";
import { fromRoot } from "./paths.mjs";
import { makeVsix, PLATFORMS, THIS_PLATFORM, UNIVERSAL } from "./vsix.mjs";

const { values } = parseArgs({ options: { all: { type: "boolean" }, target: { type: "string" } } });
const known = [...PLATFORMS, UNIVERSAL];
const target = values.target ?? (known.includes(THIS_PLATFORM) ? THIS_PLATFORM : UNIVERSAL);
if (!known.includes(target)) {
  console.error(`Unknown target "${target}". The targets are: ${known.join(", ")}`);
  process.exit(2);
}
for (const each of values.all ? known : [target]) await makeVsix(each, fromRoot());
