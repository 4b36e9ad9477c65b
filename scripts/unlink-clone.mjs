// `npm install --global GIT_URL` prepares its temporary clone with a second `npm install`, which inherits --global and
// links the clone into the global folder. The package would then be unpacked through that link, and deleted with the
// clone. This puts an empty folder in the link's place, once the second npm has ended.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { fromRoot } from "./paths.mjs";

const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: inSecondNpm } = process.env;
const clone = realpathSync(fromRoot());

if (prefix && name && !inSecondNpm && basename(clone).startsWith("git-clone")) {
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (existsSync(link) && realpathSync(link) === clone) {
    unlinkSync(link);
    mkdirSync(link);
  }
}
