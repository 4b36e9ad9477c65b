import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const fromRoot = (...parts) => join(fileURLToPath(new URL("..", import.meta.url)), ...parts);
