import { dirname } from "node:path";
import { expect, test } from "vitest";
import { pathOf } from "../../server/src/lsp/documents";

test.each(["file:///c%3A/My%20Code/a.go", "file:///c:/My%20Code/a.go", "file:///C:/My%20Code/a.go"])(
  "%s has the drive letter that Go reports",
  (uri) => expect(pathOf(uri).replaceAll("\\", "/")).toBe("C:/My Code/a.go"),
);

test("each untitled buffer is a package of its own", () => {
  expect(dirname(pathOf("untitled:Untitled-1"))).not.toBe(dirname(pathOf("untitled:Untitled-2")));
});
