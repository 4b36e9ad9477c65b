import { isAbsolute, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Finding, RuleInfo } from "../engine/api";
import { displayPath } from "./terminal";

const ROOT = "%SRCROOT%";

function artifactLocation(path: string): object {
  const shown = displayPath(path);
  if (isAbsolute(shown)) return { uri: pathToFileURL(path).href };
  return { uri: shown.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

/** A SARIF 2.1.0 log, with paths relative to the current folder. */
export function toSarif(findings: Finding[], rules: RuleInfo[], complete: boolean): object {
  const driver = {
    name: "genericize",
    version,
    rules: rules.map(({ name, summary }) => ({
      id: name,
      shortDescription: { text: summary },
      defaultConfiguration: { level: "note" },
    })),
  };
  const results = findings.map(({ path, range: { start, end }, rule, message, compileError }) => ({
    ruleId: rule,
    ruleIndex: rules.findIndex(({ name }) => name === rule),
    level: compileError ? "error" : "note",
    message: { text: message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: artifactLocation(path),
          region: {
            startLine: start.line + 1,
            startColumn: start.character + 1,
            endLine: end.line + 1,
            endColumn: end.character + 1,
          },
        },
      },
    ],
  }));
  const run = {
    tool: { driver },
    invocations: [{ executionSuccessful: complete }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(join(process.cwd(), sep)).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}
