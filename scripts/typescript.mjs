import { build } from "esbuild";
import { fromRoot } from "./paths.mjs";

/** Imports a TypeScript module of the project that needs nothing but its own sources. */
export async function importTypeScript(path) {
  const { outputFiles } = await build({
    entryPoints: [fromRoot(path)],
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
