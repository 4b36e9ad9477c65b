import { statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import type { Settings } from "../../server/src/engine/api";

/** The Go extension's settings, as the user wrote them. */
export interface GoExtensionSettings {
  goroot?: string | null;
  gopath?: string | null;
  alternateTools?: Record<string, string> | null;
  toolsEnvVars?: Record<string, unknown> | null;
  buildTags?: string | null;
  buildFlags?: string[] | null;
}

const EXECUTABLE = process.platform === "win32" ? "go.exe" : "go";

/** An editor that was started from a dock or a menu may lack the PATH of the user's shell. */
const USUAL_FOLDERS =
  process.platform === "win32"
    ? ["C:\\Program Files\\Go\\bin", "C:\\Program Files (x86)\\Go\\bin"]
    : ["/usr/local/go/bin", "/usr/local/bin", "/opt/homebrew/bin"];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function expand(text: string, folder: string | undefined, env: NodeJS.ProcessEnv): string {
  return text
    .replace(/^~(?=$|[\\/])/, () => homedir())
    .replace(/\$\{workspace(?:Folder|Root)\}/g, (variable) => folder ?? variable)
    .replace(/\$\{env:([^}]+)\}/g, (_, name: string) => env[name] ?? "");
}

function tagsOf({ buildTags, buildFlags }: GoExtensionSettings): string[] {
  const flags = buildFlags ?? [];
  const fromFlags = flags.flatMap((flag, index) => {
    const [name, value] = flag.split("=");
    return name === "-tags" || name === "--tags" ? (value ?? flags[index + 1] ?? []) : [];
  });
  return (fromFlags.at(-1) ?? buildTags ?? "").split(/[\s,"']+/).filter(Boolean);
}

/** Chooses Go in this order: go.alternateTools, go.goroot, PATH, GOROOT, the installers' folders. */
export function findGo(
  settings: GoExtensionSettings,
  folder: string | undefined,
  env: NodeJS.ProcessEnv,
): Pick<Settings, "goCommand" | "goEnv" | "buildTags"> {
  const expanded = (text: unknown): string => expand(String(text), folder, env);
  const asPath = (text: string): string => resolve(folder ?? "", expanded(text));
  const variables = Object.entries(settings.toolsEnvVars ?? {});
  const goEnv = Object.fromEntries(variables.map(([name, value]) => [name, expanded(value)]));
  if (settings.gopath) goEnv.GOPATH = expanded(settings.gopath);
  if (settings.goroot) goEnv.GOROOT = asPath(settings.goroot);

  function command(): string {
    const alternate = settings.alternateTools?.go;
    if (alternate) return /[\\/]/.test(expanded(alternate)) ? asPath(alternate) : expanded(alternate);
    if (goEnv.GOROOT) return join(goEnv.GOROOT, "bin", EXECUTABLE);
    const onPath = (goEnv.PATH ?? env.PATH ?? "").split(delimiter).filter((dir) => isAbsolute(dir));
    const folders = [...onPath, ...(env.GOROOT ? [join(env.GOROOT, "bin")] : []), ...USUAL_FOLDERS];
    return folders.map((dir) => join(dir, EXECUTABLE)).find(isFile) ?? "go";
  }

  return { goCommand: command(), goEnv, buildTags: tagsOf(settings) };
}
