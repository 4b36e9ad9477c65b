import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fromRoot } from "./paths.mjs";

const GO_NAMES = { win32: "windows", x64: "amd64", ia32: "386" };

/** Builds server/checker for a Node platform and architecture, where the server looks for it. */
export function buildChecker(platform, arch, into = fromRoot("dist/checker")) {
  const output = join(into, `${platform}-${arch}`, `genericize-checker${platform === "win32" ? ".exe" : ""}`);
  const target = { GOOS: GO_NAMES[platform] ?? platform, GOARCH: GO_NAMES[arch] ?? arch };
  execFileSync("go", ["build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", output, "."], {
    cwd: fromRoot("server/checker"),
    env: { ...process.env, ...target, CGO_ENABLED: "0", GOWORK: "off", GOFLAGS: "", GO111MODULE: "on" },
    stdio: "inherit",
  });
  return output;
}
