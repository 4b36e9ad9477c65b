// Writes what comes from the helper catalogue: the static snippets, and the tables of docs/helpers.md.
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { fromRoot } from "./paths.mjs";
import { importTypeScript } from "./typescript.mjs";

const { snippetsFile } = await importTypeScript("server/src/helpers/publish/snippets.ts");
const { withTables } = await importTypeScript("server/src/helpers/publish/tables.ts");

writeFileSync(fromRoot("snippets/go.json"), snippetsFile());
const page = fromRoot("docs/helpers.md");
writeFileSync(page, await format(withTables(readFileSync(page, "utf8")), { parser: "markdown" }));
