import { execFileSync } from "node:child_process";

/** Runs npm in a folder, with its output on standard error. */
export function npm(args, cwd, env = {}) {
  // On Windows `npm` is a batch file, which needs a shell; its script, which `npm run` names, doesn't.
  const script = process.env.npm_execpath;
  const [command, ...prefix] = script?.endsWith("npm-cli.js") ? [process.execPath, script] : ["npm"];
  // Our scripts also run inside `npm install --global` and `npm pack --dry-run`, whose options they would inherit.
  const local = ["--global=false", "--location=project", "--dry-run=false", "--no-audit", "--no-fund", "--prefix", cwd];
  execFileSync(command, [...prefix, ...args, ...local], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", 2, 2],
  });
}
