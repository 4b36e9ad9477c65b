import { posix, win32 } from "node:path";

/** Why a name can't be the helper file of every package, if it can't. */
export function helperFileFault(name: string): string | undefined {
  if (name === "") return undefined;
  if (posix.basename(name) !== name || win32.basename(name) !== name) {
    return `must be a file name without a folder, not "${name}"`;
  }
  if (!name.endsWith(".go")) return `must end in .go, and "${name}" doesn't`;
  if (name.endsWith("_test.go")) return `can't be a test file such as "${name}": other files couldn't call its helpers`;
  if (name.startsWith("_") || name.startsWith("."))
    return `can't be "${name}": Go ignores names that start with _ or .`;
  return undefined;
}
