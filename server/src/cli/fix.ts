import { dirname } from "node:path";
import type { FixReport } from "../engine/api";
import { messageOf } from "../engine/scan";
import { unifiedDiff } from "./diff";
import { forEachPackage, rejectUnknownRules } from "./packages";
import { Exit, type Session } from "./session";
import { counted } from "./terminal";
import { landingOf, writeTogether, type FileChange } from "./write";

export interface FixFlags {
  diff?: boolean;
  rules?: string[];
  unsafe?: boolean;
}

/** Fixes that are written together or not at all. */
interface Batch {
  files: Map<string, FileChange>;
  reports: FixReport[];
}

/** A package's folder, and the file itself, which other packages may link to. */
const placesOf = ({ path }: FileChange): string[] => [dirname(path), landingOf(path)];

/** One batch for each package, joined where a repair or a link reaches from one package into another. */
function toBatches(reports: FixReport[]): Batch[] {
  const byPlace = new Map<string, Batch>();
  for (const report of reports) {
    const earlier = [...new Set(report.edit.files.flatMap(placesOf).flatMap((place) => byPlace.get(place) ?? []))];
    const files = new Map(earlier.flatMap((batch) => [...batch.files]));
    for (const file of report.edit.files) {
      files.set(file.path, { path: file.path, before: (files.get(file.path) ?? file).before, after: file.after });
    }
    const batch = { files, reports: [...earlier.flatMap((other) => other.reports), report] };
    for (const place of [...files.values()].flatMap(placesOf)) byPlace.set(place, batch);
  }
  return [...new Set(byPlace.values())];
}

function summary(batches: Batch[], diff: boolean): string {
  const byRule = new Map<string, number>();
  for (const { applied } of batches.flatMap((batch) => batch.reports)) {
    for (const [rule, count] of Object.entries(applied)) byRule.set(rule, (byRule.get(rule) ?? 0) + count);
  }
  const total = [...byRule.values()].reduce((sum, count) => sum + count, 0);
  const fileCount = batches.reduce((sum, batch) => sum + batch.files.size, 0);
  const rules = [...byRule].sort().map(([rule, count]) => `${rule} ${count}`);
  const what = `${counted(total, "fix", "fixes")} in ${counted(fileCount, "file")}`;
  return `${diff ? "Would apply" : "Applied"} ${what} (${rules.join(", ")}).`;
}

export async function fix(session: Session, patterns: string[], flags: FixFlags): Promise<Exit> {
  const { engine, terminal } = session;
  const { rules, unsafe, diff = false } = flags;
  rejectUnknownRules(session, rules);

  // Writing waits for the end, since each written package would make the checker load its importers again.
  const { results, complete } = await forEachPackage(session, patterns, {
    verb: "Fixing",
    inOrder: unsafe,
    ownOnly: true,
    isEmpty: (report: FixReport) => report.edit.files.length === 0,
    run: async (target) => {
      const report = await engine.fix(target, { rules, unsafe });
      if (unsafe) report.edit.files.forEach((file) => engine.setDocument(file.path, file.after));
      return report;
    },
  });

  const batches = toBatches(results);
  const delivered = batches.filter(({ files }) => {
    try {
      if (diff) terminal.print(unifiedDiff([...files.values()], terminal.colours));
      else writeTogether([...files.values()]);
      return true;
    } catch (error) {
      terminal.error(`${messageOf(error)}. Its package was left as it was.`);
      return false;
    }
  });

  const notes = delivered.flatMap((batch) => batch.reports).flatMap((report) => report.edit.notes);
  new Set(notes).forEach((note) => terminal.note(note));
  if (delivered.length > 0) terminal.say(summary(delivered, diff));
  else if (complete && batches.length === 0) terminal.say("Nothing to fix.");
  return complete && delivered.length === batches.length ? Exit.Success : Exit.Failure;
}
