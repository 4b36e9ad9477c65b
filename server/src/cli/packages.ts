import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Problem, Target } from "../engine/api";
import { scan } from "../engine/scan";
import type { Session } from "./session";
import { counted, displayPath } from "./terminal";

export interface PackageRun<T> {
  results: T[];
  /** False where a package failed, or where no file at all could be analysed. */
  complete: boolean;
}

export interface PackageWork<T> {
  verb: string;
  inOrder?: boolean;
  /** Leave out the standard library and dependencies. */
  ownOnly?: boolean;
  run(target: Target): Promise<T>;
  isEmpty(result: T): boolean;
}

export function rejectUnknownRules({ engine }: Session, rules: string[] | undefined): void {
  const known = engine.rules.map((rule) => rule.name);
  const unknown = rules?.find((rule) => !known.includes(rule));
  if (unknown !== undefined) throw new Error(`unknown rule "${unknown}". The rules are: ${known.join(", ")}`);
  if (rules?.length === 0) throw new Error(`--rules names no rule. The rules are: ${known.join(", ")}`);
}

function everyFileHasProblem({ dir, files }: Target, problems: Problem[]): boolean {
  if (problems.length === 0) return false;
  const paths = files ?? readdirSync(dir).flatMap((name) => (name.endsWith(".go") ? [join(dir, name)] : []));
  return paths.every((path) => problems.some((problem) => problem.path === path));
}

/** Does some work on each package that the patterns name, with progress, and prints what got in the way. */
export async function forEachPackage<T extends { problems: Problem[] }>(
  { engine, terminal }: Session,
  given: string[],
  work: PackageWork<T>,
): Promise<PackageRun<T>> {
  const patterns = given.length > 0 ? given : ["./..."];
  const { targets: matched, problems } = await engine.targets(patterns, process.cwd());
  const targets = matched.filter(({ foreign }) => !(foreign && work.ownOnly));
  if (targets.length < matched.length) {
    const skipped = counted(matched.length - targets.length, "package");
    problems.push({ message: `skipped ${skipped} of the standard library or of other modules` });
  }
  if (targets.length === 0) {
    problems.forEach((problem) => terminal.error(problem));
    if (problems.length === 0) terminal.error(`no Go package matches ${patterns.join(" ")}`);
    return { results: [], complete: false };
  }
  problems.forEach((problem) => terminal.warn(problem));

  let analysed = false;
  const onProgress = (done: number, next: Target): void =>
    terminal.progress(`${work.verb} ${done + 1}/${targets.length} ${displayPath(next.dir)}`);
  const { results, failures } = await scan(targets, { inOrder: work.inOrder, onProgress }, async (target) => {
    const result = await work.run(target);
    analysed ||= !work.isEmpty(result) || !everyFileHasProblem(target, result.problems);
    return result;
  });

  terminal.clearProgress();
  results.flatMap((result) => result.problems).forEach((problem) => terminal.warn(problem));
  failures.forEach((failure) => terminal.error(failure));
  if (!analysed && failures.length === 0) terminal.error("no file could be analysed in full");
  return { results, complete: analysed && failures.length === 0 };
}
