import { expect, test } from "vitest";
import { containsLoop, goMod, library, Workspace } from "./workspace";

const FIXED = "slices.Contains(items, wanted)";

test("no Go: one message with the remedy", () => {
  const workspace = new Workspace({ "go.mod": goMod(), "a.go": library("m") });
  const { status, stderr } = workspace.genericize(["fix"], { PATH: workspace.dir, GOROOT: "" });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^genericize: error: .*go\.dev.*\n$/);
  expect(workspace.read("a.go")).toBe(library("m"));
});

test("no go.mod: the message names it", () => {
  const workspace = new Workspace({ "a.go": library("m") });
  expect(workspace.genericize(["check"]).stderr).toContain("go.mod");
});

test.each(["./absent", "absent.go", "./absent/...", "example.com/m/absent"])("%s doesn't exist", (pattern) => {
  const workspace = new Workspace({ "go.mod": goMod(), "a.go": library("m") });
  const run = workspace.genericize(["check", pattern], { GOPROXY: "off" });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("absent") });
});

test("a module with no package is a failure, not a clean result", () => {
  expect(new Workspace({ "go.mod": goMod() }).genericize(["check"]).status).toBe(2);
});

test("files that can't be read are named and left alone, and the others are fixed", () => {
  const unreadable = {
    "syntax/a.go": Buffer.from(`package syntax\n\n${containsLoop()}\nfunc broken( {\n`),
    "wide/a.go": Buffer.from(`\uFEFF${library("wide")}`, "utf16le"),
    "latin/a.go": Buffer.from(`${library("latin")}\n// café\n`, "latin1"),
    "mac/a.go": Buffer.from(library("mac").replaceAll("\n", "\r")),
    "empty/a.go": Buffer.from(""),
  };
  const workspace = new Workspace({
    "go.mod": goMod(),
    "syntax/b.go": `package syntax\n\n${containsLoop("B")}`,
    ...unreadable,
  });
  const { status, stderr } = workspace.genericize(["fix"]);

  expect(stderr).toMatch(/^syntax\/a\.go:12:\d+: warning: /m);
  expect(stderr).toMatch(/^wide\/a\.go.*UTF-16/m);
  expect(stderr).toMatch(/^latin\/a\.go.*line 12 .*Latin-1/m);
  expect(stderr).toMatch(/^mac\/a\.go.*CR alone/m);
  expect(stderr).toMatch(/^empty\/a\.go.*is empty/m);
  expect(status).toBe(0);
  expect(workspace.read("syntax/b.go")).toContain(FIXED);
  for (const [name, bytes] of Object.entries(unreadable)) expect(workspace.read(name)).toBe(bytes.toString());
  expect(workspace.genericize(["check", "wide/a.go"]).status).toBe(2);
});

test("missing dependencies and unrelated errors don't stop a fix, and go.mod stays", () => {
  const mod = `${goMod()}\nrequire example.com/absent v1.0.0\n`;
  const source = `package m\n\nimport "example.com/absent"\n\nvar _ = absent.Value\nvar _ int = "text"\n\n${containsLoop()}`;
  const workspace = new Workspace({ "go.mod": mod, "a.go": source });
  const run = workspace.genericize(["fix"], { GOPROXY: "off", GOFLAGS: "-mod=mod" });

  expect(run).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*example\.com\/absent/) });
  expect(workspace.read("a.go")).toContain(FIXED);
  expect(workspace.read("go.mod")).toBe(mod);
  expect(() => workspace.read("go.sum")).toThrow("ENOENT");
});

test.each([
  ["go.mod doesn't parse", `${goMod()}requir x\n`, "go.mod:4: unknown directive"],
  ["go.mod wants a toolchain that isn't installed", `${goMod()}toolchain go1.999.0\n`, "go1.999.0 is asked for"],
])("%s: the message names the cause", (_, mod, cause) => {
  const workspace = new Workspace({ "go.mod": mod, "a.go": library("m") });
  const run = workspace.genericize(["fix"], { GOTOOLCHAIN: "auto" });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(workspace.read("a.go")).toBe(library("m"));
});

test("a file beyond the limit of size or nesting is skipped, and the others are fixed", () => {
  const workspace = new Workspace({
    "go.mod": goMod(),
    "a.go": library("m"),
    "big.go": `package m\n\n${containsLoop("Big")}\n// ${"x".repeat(16 << 20)}\n`,
    "deep.go": `package m\n\n${containsLoop("Deep")}\nvar _ = ${"(".repeat(1001)}1${")".repeat(1001)}\n`,
  });
  const { status, stderr } = workspace.genericize(["fix"]);
  expect(stderr).toMatch(/^big\.go.*limit of 16 MB/m);
  expect(stderr).toMatch(/^deep\.go.*limit of 1000 levels/m);
  expect(stderr).toContain("Applied 1 fix in 1 file");
  expect(status).toBe(0);
  expect(workspace.read("a.go")).toContain(FIXED);
});

test("a helper stays where a skipped file may call it", () => {
  const workspace = new Workspace({
    "go.mod": goMod(),
    "a.go": `package m\n\n${containsLoop("has")}`,
    "deep.go": `package m\n\nvar _ = ${"(".repeat(1001)}has(nil, "")${")".repeat(1001)}\n`,
  });
  expect(workspace.genericize(["fix"]).status).toBe(0);
  expect(workspace.read("a.go")).toContain(FIXED);
  expect(workspace.exec("go", ["build", "./..."])).toMatchObject({ status: 0, stderr: "" });
});
