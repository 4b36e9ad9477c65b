/** The requests that go through every package of every workspace folder. */
import { basename } from "node:path";
import type { Engine, FixReport, Problem, Report, Target } from "../engine/api";
import { scan } from "../engine/scan";
import { toAnswer } from "./commands";
import { describeProblem, type Diagnostics } from "./diagnostics";
import { SCAN_PROGRESS_NOTIFICATION, type ScanParams, type ScanProgress } from "./protocol";
import type { Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

async function scanWorkspace<T extends { problems: Problem[] }>(
  session: Session,
  { token }: ScanParams,
  signal: AbortSignal,
  work: (target: Target) => Promise<T>,
): Promise<{ results: T[]; problems: number }> {
  if (session.folders.size === 0) throw new Error("Open a folder first.");
  const folders = [...session.folders].map((dir) => ({ dir }));
  const expand = ({ dir }: Target): ReturnType<Engine["targets"]> => session.engine.targets(["./..."], dir, true);
  const { results: expanded, failures: unreadable } = await scan(folders, { signal }, expand);
  if (expanded.length === 0) throw new Error(unreadable[0]?.message);
  // One workspace folder may lie inside another.
  const targets = [...new Map(expanded.flatMap((one) => one.targets).map((target) => [target.dir, target])).values()];

  const onProgress = (done: number, next: Target): void => {
    const progress: ScanProgress = { token, done, total: targets.length, folder: basename(next.dir) };
    void session.connection.sendNotification(SCAN_PROGRESS_NOTIFICATION, progress);
  };
  const { results, failures } = await scan(targets, { signal, onProgress }, work);

  const all = [...expanded, ...results].flatMap((one) => one.problems).concat(unreadable, failures);
  const problems = new Set(all.map((problem) => [problem.path ?? [], describeProblem(problem)].flat().join(": ")));
  problems.forEach((problem) => session.log(problem));
  return { results, problems: problems.size };
}

export function serveWorkspace(session: Session, diagnostics: Diagnostics): void {
  const { engine } = session;

  session.onRequest("genericize/findInWorkspace", async (params, signal) => {
    const check = (target: Target): Promise<Report> => engine.check(target, { signal });
    const { results, problems } = await scanWorkspace(session, params, signal, check);
    const findings = results.flatMap((report) => report.findings).filter((finding) => !finding.compileError);
    diagnostics.list(findings);
    return { count: findings.length, files: new Set(findings.map((finding) => finding.path)).size, problems };
  });

  session.onRequest("genericize/clearFindings", async () => {
    diagnostics.list([]);
    return null;
  });

  session.onRequest("genericize/fixWorkspace", async (params, signal) => {
    const fix = (target: Target): Promise<FixReport> => engine.fix(target, { signal });
    const { results, problems } = await scanWorkspace(session, params, signal, fix);
    const files = results.flatMap((report) => report.edit.files);
    const notes = [...new Set(results.flatMap((report) => report.edit.notes))];
    const count = results.flatMap((report) => Object.values(report.applied)).reduce((sum, one) => sum + one, 0);
    const edit = toWorkspaceEdit(session, files, { title: "Fix all in workspace", notes });
    if (!edit.ok) return toAnswer(session, edit);
    return toAnswer(session, { ok: true, value: { edit: edit.value, count, files: files.length, problems } });
  });
}
