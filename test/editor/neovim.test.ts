import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, goMod, hasCommand, PROGRAM, ROOT, Workspace } from "../cli/workspace";

/** Waits for the hint, takes the first action on its loop, and saves. */
const SESSION = `
vim.ui.select = function(items, _, choose) choose(items[1]) end
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no hint")
vim.api.nvim_win_set_cursor(0, { vim.diagnostic.get(0)[1].lnum + 1, 1 })
vim.lsp.buf.code_action()
assert(vim.wait(60000, function() return vim.bo.modified end), "no edit")
vim.cmd("write")
`;

test.runIf(hasCommand("nvim"))("the documented Neovim set-up gives a hint and its fix", () => {
  const [, setUp = ""] = /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8")) ?? [];
  const workspace = new Workspace({
    "go.mod": goMod(),
    "main.go": PROGRAM,
    "init.lua": setUp,
    "session.lua": SESSION,
    "bin/genericize": '#!/bin/sh\nexec node "$CLI" "$@"\n',
  });
  chmodSync(workspace.path("bin/genericize"), 0o755);

  const args = [
    "--headless",
    "-n",
    "-i",
    "NONE",
    "-u",
    "init.lua",
    "main.go",
    "-c",
    "luafile session.lua",
    "-c",
    "qa!",
  ];
  const { stderr } = workspace.exec("nvim", args, { CLI, PATH: workspace.path("bin") + delimiter + process.env.PATH });
  expect(workspace.read("main.go"), stderr).toContain("slices.Contains(items, wanted)");
  expect(workspace.output()).toBe("true false\n");
});
