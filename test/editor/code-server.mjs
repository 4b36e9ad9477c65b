// A real VS Code for machines with no desktop: code-server, shown in a headless Chromium.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { npm } from "../../scripts/npm.mjs";

// It lives outside the project, because it needs a newer Node, which would shadow the project's.
const HOME = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "genericize-editor");
const NODE_PACKAGE = `node-linux-${process.arch}`;
const PACKAGES = ["code-server@4.139.1", `${NODE_PACKAGE}@24.21.0`, "playwright-core@1.66.1"];
const NODE_DIR = join(HOME, "node_modules", NODE_PACKAGE);
const ENTRY = join(HOME, "node_modules/code-server/out/node/entry.js");
const STAMP = join(HOME, `installed ${PACKAGES.join(" ")}`);

const SERVER_FLAGS = [
  "--bind-addr=127.0.0.1:0",
  "--auth=none",
  "--disable-telemetry",
  "--disable-update-check",
  "--disable-proxy",
];
const BROWSER_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function findChromium() {
  if (process.platform !== "linux") return undefined;
  const dirs = process.env.PATH.split(delimiter);
  return ["chromium", "google-chrome"].flatMap((name) => dirs.map((dir) => join(dir, name))).find(existsSync);
}

function install() {
  if (existsSync(STAMP)) return;
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, "package.json"), '{ "private": true }\n');
  npm(["install", "--save-exact", "--ignore-scripts", ...PACKAGES], HOME);
  const vscode = join(HOME, "node_modules/code-server/lib/vscode");
  npm(["install", "--omit=dev", "--ignore-scripts"], vscode);
  execFileSync("npm", ["rebuild", "@vscode/spdlog", "@vscode/native-watchdog"], {
    cwd: vscode,
    env: {
      ...process.env,
      PATH: `${join(NODE_DIR, "bin")}${delimiter}${process.env.PATH}`,
      npm_config_nodedir: NODE_DIR,
    },
    stdio: "inherit",
  });
  writeFileSync(STAMP, "");
}

/** Installs code-server. Then, where the system allows it, runs the calling script again with no network but loopback. */
export function prepareCodeServer() {
  install();
  if (process.env.GENERICIZE_OFFLINE) return;
  const offline = ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
  if (spawnSync("unshare", [...offline, "true"]).status !== 0) return;
  const env = { ...process.env, GENERICIZE_OFFLINE: "1" };
  process.exit(spawnSync("unshare", [...offline, ...process.argv], { env, stdio: "inherit" }).status ?? 1);
}

async function listeningUrl(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    const url = /listening on (http\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error("code-server ended before it was listening.");
}

/** Starts VS Code with its data in `dataDir` and the given .vsix files installed. The page is still blank. */
export async function startCodeServer({ dataDir, settings, extensions = [], flags = [], pageOptions = {} }) {
  const userDir = join(dataDir, "user");
  mkdirSync(join(userDir, "User"), { recursive: true });
  writeFileSync(join(userDir, "User/settings.json"), JSON.stringify(settings));
  const node = join(NODE_DIR, "bin/node");
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  const paths = ["--user-data-dir", userDir, "--extensions-dir", join(dataDir, "extensions")];
  const base = [ENTRY, ...paths, "--config", join(dataDir, "config.yaml")];
  for (const vsix of extensions) execFileSync(node, [...base, "--install-extension", vsix], { env });

  const server = spawn(node, [...base, ...SERVER_FLAGS, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const stopServer = () =>
    server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.on("exit", stopServer);
  const url = new URL(await listeningUrl(server));
  server.stdout.resume();

  const { chromium } = createRequire(join(HOME, "package.json"))("playwright-core");
  const browser = await chromium.launch({ executablePath: findChromium(), args: BROWSER_FLAGS });
  const page = await browser.newPage(pageOptions);
  const remote = (path) => `vscode-remote://${url.host}${path}`;

  return {
    page,
    /** `payload` maps VS Code's start-up options to paths. */
    async open(folder, payload = {}) {
      url.searchParams.set("folder", folder);
      url.searchParams.set(
        "payload",
        JSON.stringify(Object.entries(payload).map(([key, path]) => [key, remote(path)])),
      );
      await page.goto(url.href, { timeout: 120_000 });
    },
    async stop() {
      await browser.close();
      if (stopServer()) await once(server, "exit");
    },
  };
}
