import { expect, onTestFinished, test, vi } from "vitest";
import { containsLoop, goMod, Workspace } from "./cli/workspace";
import { newEngine } from "./support/module";

vi.mock(import("../server/src/idioms/rewrite"), async (original) => {
  const real = await original();
  const planRewrite: typeof real.planRewrite = (match, ...rest) => {
    const { source } = match.collection.file;
    if (source.of(match.collection) === "unplannable") throw new Error("planning failed");
    const rewrite = real.planRewrite(match, ...rest);
    if (!rewrite || source.of(match.collection) !== "unwritable") return rewrite;
    return { ...rewrite, apply: () => expect.unreachable("writing failed") };
  };
  return { ...real, planRewrite };
});

test("a rule that throws loses that finding only", async () => {
  const loops = ["unplannable", "unwritable", "items"].map((name) =>
    containsLoop(`Has_${name}`).replaceAll("items ", `${name} `),
  );
  const { dir } = new Workspace({ "go.mod": goMod(), "a.go": ["package m\n", ...loops].join("\n") });
  const log: string[] = [];
  const engine = newEngine({}, (line) => void log.push(line));
  onTestFinished(() => engine.dispose());

  const { applied, edit } = await engine.fix({ dir }, {});
  expect(applied).toEqual({ contains: 1 });
  expect(edit.files[0]?.after).toContain("slices.Contains(items, wanted)");
  expect(log.join()).toMatch(/planning failed.*writing failed/s);
});
