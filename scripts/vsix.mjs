import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { buildChecker } from "./checker.mjs";
import { fromRoot } from "./paths.mjs";
import { importTypeScript } from "./typescript.mjs";

export const THIS_PLATFORM = `${process.platform}-${process.arch}`;
export const PLATFORMS = ["linux", "darwin", "win32"].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);
/** Holds no checker binary, and builds one with the user's Go on first use. */
export const UNIVERSAL = "universal";

const MAX_BYTES = 10_000_000;
const SHIPPED = [
  "dist/cli.js",
  "dist/extension.js",
  "dist/NOTICES.txt",
  "server/checker",
  "snippets",
  "media",
  "docs",
  "README.md",
  "LICENSE",
];

/** Names each rule in the setting's schema, so that VS Code completes and explains them. */
async function listRules({ contributes }) {
  const { RULES } = await importTypeScript("server/src/engine/notices.ts");
  const setting = contributes.configuration.properties["genericize.rules"];
  const level = setting.additionalProperties;
  setting.properties = Object.fromEntries(RULES.map(({ name, summary }) => [name, { ...level, description: summary }]));
  setting.additionalProperties = false;
}

/** Copies what the extension needs for a target into a folder. dist/ must be built. */
async function stage(target, dir) {
  const filter = (path) => !path.endsWith("_test.go") && !path.endsWith(".svg");
  for (const path of SHIPPED) cpSync(fromRoot(path), join(dir, path), { recursive: true, filter });
  if (target !== UNIVERSAL) {
    buildChecker(...target.split("-"), join(dir, "dist/checker"));
    // The binary holds Go's runtime and library. Some distributions keep Go's licence elsewhere.
    const licence = join(execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim(), "LICENSE");
    if (existsSync(licence))
      appendFileSync(join(dir, "dist/NOTICES.txt"), `\n== Go\n\n${readFileSync(licence, "utf8")}`);
  }

  const manifest = JSON.parse(readFileSync(fromRoot("package.json"), "utf8"));
  for (const key of ["scripts", "devDependencies", "files"]) delete manifest[key];
  await listRules(manifest);
  writeFileSync(join(dir, "package.json"), JSON.stringify(manifest, null, 2));
  // The extension's page loads pictures only from the web, where they have no address without a repository.
  const readme = join(dir, "README.md");
  if (!manifest.repository) writeFileSync(readme, readFileSync(readme, "utf8").replace(/^!\[.*\n\n/gm, ""));
  writeFileSync(join(dir, ".vscodeignore"), ".vscodeignore\n");
  return manifest;
}

/** Packs the extension for a target into a folder, and returns the file's path. */
export async function makeVsix(target, into) {
  const dir = mkdtempSync(join(tmpdir(), "genericize-vsix-"));
  try {
    const { name, version, repository } = await stage(target, dir);
    const packagePath = join(into, `${name}-${target}-${version}.vsix`);
    await createVSIX({
      cwd: dir,
      packagePath,
      target: target === UNIVERSAL ? undefined : target,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: repository !== undefined,
    });
    const { size } = statSync(packagePath);
    if (size > MAX_BYTES) throw new Error(`${packagePath} has ${size} bytes; the limit is ${MAX_BYTES}.`);
    return packagePath;
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}
