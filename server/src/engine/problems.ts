import { SYNTAX_ERROR, type GoPackage } from "../go/program";
import type { Problem } from "./api";

/** What kept the package, or these files of it, from being analysed in full. */
export function problemsOf(pkg: GoPackage, files: string[] | undefined): Problem[] {
  const problems: Problem[] = [];
  for (const { path, problem, active } of pkg.files) {
    if (files ? !files.includes(path) : !active) continue;
    const error = pkg.errors.find((each) => each.code === SYNTAX_ERROR && each.source.path === path);
    if (problem) problems.push({ path, message: `skipped: ${problem}` });
    else if (error) {
      const position = error.source.positionAt(error.start);
      const why = error.source.text.trim() ? `does not parse: syntax error: ${error.message}` : "is empty";
      problems.push({ path, position, message: `skipped, since it ${why}` });
    }
  }
  const missing = Object.entries(pkg.missing).filter(([, why]) => why !== "import cycle");
  const [first] = missing;
  if (first) {
    const names = missing.map(([path]) => path);
    const listed = names.length > 3 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
    const remedy = pkg.module
      ? "If dependencies are not downloaded, run `go mod download` (or `go mod tidy`)"
      : "There is no go.mod here; run `go mod init` and `go mod tidy`";
    const cause = first[1].split("\n")[0]?.replace("module lookup disabled by GOPROXY=off", "not downloaded");
    problems.push({
      path: pkg.dir,
      message: `cannot load ${listed} (${cause}), so code that uses it is left alone. ${remedy}.`,
    });
  }
  return problems;
}
