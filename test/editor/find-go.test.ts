import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { findGo } from "../../client/src/find-go";
import { Workspace } from "../cli/workspace";

const GO = process.platform === "win32" ? "go.exe" : "go";

test("go.alternateTools comes before go.goroot, then go.toolsEnvVars, PATH and GOROOT", () => {
  const { dir } = new Workspace({ [`path/${GO}`]: "", [`tools/${GO}`]: "", [`root/bin/${GO}`]: "" });
  const env = { PATH: [".", dir, join(dir, "path")].join(delimiter), GOROOT: join(dir, "root"), SDK: dir };
  const command = (settings: object, more = {}) => findGo(settings, dir, { ...env, ...more }).goCommand;

  expect(command({ alternateTools: { go: "${workspaceFolder}/x/go" }, goroot: "~/sdk" })).toBe(join(dir, "x/go"));
  expect(command({ alternateTools: { go: "go1.22.0" } })).toBe("go1.22.0");
  expect(command({ goroot: "~/sdk" })).toBe(join(homedir(), "sdk/bin", GO));
  expect(command({ toolsEnvVars: { PATH: "${env:SDK}/tools" } })).toBe(join(dir, "tools", GO));
  expect(command({ goroot: null })).toBe(join(dir, "path", GO));
  expect(command({}, { PATH: "" })).toBe(join(dir, "root/bin", GO));
});

test.each([
  [{ buildTags: "a, b c" }, ["a", "b", "c"]],
  [{ buildTags: "a", buildFlags: ["-race", "-tags=b,c"] }, ["b", "c"]],
  [{ buildFlags: ["-tags", "'b c'"] }, ["b", "c"]],
  [{ buildTags: null, buildFlags: null }, []],
])("build tags from %j", (settings, tags) => {
  expect(findGo(settings, undefined, {}).buildTags).toEqual(tags);
});

test("go.toolsEnvVars reaches Go as strings", () => {
  const { goEnv } = findGo({ toolsEnvVars: { GOOS: "js", CGO_ENABLED: 0 }, gopath: "/work" }, undefined, {});
  expect(goEnv).toEqual({ GOOS: "js", CGO_ENABLED: "0", GOPATH: "/work" });
});
