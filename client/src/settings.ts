import { extensions, workspace } from "vscode";
import { findGo } from "./find-go";

/** The `genericize` section as the server reads it: our own settings, and what follows from the Go extension's. */
export function serverSettings(): object {
  const folder = workspace.workspaceFolders?.[0]?.uri;
  const own = workspace.getConfiguration("genericize");
  const go = workspace.getConfiguration("go", folder);
  const goplsRuns = extensions.getExtension("golang.go") !== undefined && go.get("useLanguageServer") !== false;
  const goSettings = {
    goroot: go.get<string>("goroot"),
    gopath: go.get<string>("gopath"),
    alternateTools: go.get<Record<string, string>>("alternateTools"),
    toolsEnvVars: go.get<Record<string, unknown>>("toolsEnvVars"),
    buildTags: go.get<string>("buildTags"),
    buildFlags: go.get<string[]>("buildFlags"),
  };
  return {
    ...findGo(goSettings, folder?.fsPath, process.env),
    helperFile: own.get("helperFile"),
    keepWrappers: own.get("keepWrappers"),
    rules: own.get("rules"),
    besideGopls: goplsRuns && own.get("repeatGoplsHints") !== true,
  };
}
