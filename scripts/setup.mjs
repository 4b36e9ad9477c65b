// Installs the development dependencies, unless they are there already. It uses nothing but Node.
import { existsSync, readFileSync } from "node:fs";
import { npm } from "./npm.mjs";
import { fromRoot } from "./paths.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([name, version]) {
  const manifest = fromRoot("node_modules", name, "package.json");
  return existsSync(manifest) && readJson(manifest).version === version;
}

if (!Object.entries(readJson(fromRoot("package.json")).devDependencies).every(isInstalled)) {
  npm(["ci", "--include=dev", "--ignore-scripts"], fromRoot());
}
