import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence texts of the npm packages that esbuild's metafiles name as inputs. */
export function noticesOf(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...packages].sort().map((dir) => {
    const { name, version } = JSON.parse(readFileSync(join(dir, "package.json"), "utf8"));
    const licence = readdirSync(dir).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, and has no licence file.`);
    return `== ${name} ${version}\n\n${readFileSync(join(dir, licence), "utf8").trim()}\n`;
  });
  return notices.join("\n");
}
