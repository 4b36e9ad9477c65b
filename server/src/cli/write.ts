import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import type { FileEdit } from "../engine/api";
import { messageOf } from "../engine/scan";
import { displayPath } from "./terminal";

export type FileChange = Pick<FileEdit, "path" | "before" | "after">;

interface Staged {
  change: FileChange;
  target: string;
  temporary: string;
}

/** Where a change to the path lands: the file itself, or what it links to. */
export const landingOf = (path: string): string => (fs.existsSync(path) ? fs.realpathSync(path) : path);

/** Links can put one file in several packages, and each package's fix was verified without the others. */
function requireAgreement(changes: FileChange[]): void {
  const byLanding = new Map<string, FileChange>();
  for (const change of changes) {
    const other = byLanding.get(landingOf(change.path)) ?? change;
    if (other.after !== change.after) {
      throw new Error(
        `${displayPath(other.path)} and ${displayPath(change.path)} are one file, and need different edits`,
      );
    }
    byLanding.set(landingOf(change.path), change);
  }
}

function requireUnchanged({ path, before }: FileChange): void {
  const unchanged =
    before === undefined
      ? !fs.lstatSync(path, { throwIfNoEntry: false })
      : fs.existsSync(path) && fs.readFileSync(path).equals(Buffer.from(before));
  if (!unchanged) throw new Error(`${displayPath(path)} changed while it was being analysed`);
}

/** Renaming needs only the folder to be writable, so it would replace a read-only file. */
function requireWritable({ path, before }: FileChange): void {
  if (before === undefined) return;
  let writable = (fs.statSync(path).mode & 0o222) !== 0;
  try {
    fs.accessSync(path, fs.constants.W_OK);
  } catch {
    writable = false;
  }
  if (!writable) throw new Error(`${displayPath(path)} is read-only`);
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away. For anyone else it becomes theirs, as after saving it in an editor.
  }
}

function writeTemporary({ target, temporary }: Staged, text: string): void {
  const original = fs.statSync(target, { throwIfNoEntry: false });
  const descriptor = fs.openSync(temporary, "wx");
  try {
    if (original) {
      keepOwner(descriptor, original);
      fs.fchmodSync(descriptor, original.mode);
    }
    fs.writeFileSync(descriptor, text);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function undo(file: Staged): void {
  if (file.change.before === undefined) return fs.rmSync(file.target);
  writeTemporary(file, file.change.before);
  fs.renameSync(file.temporary, file.target);
}

function naming(file: Staged, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new Error(`can't write ${displayPath(file.change.path)}: ${messageOf(error)}`, { cause: error });
  }
}

const growth = ({ before, after }: FileChange): number =>
  before === undefined ? Number.MAX_SAFE_INTEGER : after.length - before.length;

/**
 * Writes all of the files or none, and throws an error that names the file in the way.
 * It never yields to the event loop, so no signal handler can end the process half-way.
 */
export function writeTogether(changes: FileChange[]): void {
  changes.forEach(requireUnchanged);
  changes.forEach(requireWritable);
  requireAgreement(changes);

  // A file that gains helpers goes first, so that even a power cut leaves an unused helper and not a missing one.
  const staged = changes
    .toSorted((a, b) => growth(b) - growth(a))
    .map((change): Staged => {
      const target = landingOf(change.path);
      return { change, target, temporary: join(dirname(target), `.genericize-${randomUUID()}.tmp`) };
    });

  const renamed: Staged[] = [];
  try {
    for (const file of staged) naming(file, () => writeTemporary(file, file.change.after));
    changes.forEach(requireUnchanged);
    for (const file of staged) {
      naming(file, () => fs.renameSync(file.temporary, file.target));
      renamed.push(file);
    }
  } catch (error) {
    renamed.reverse().forEach(undo);
    throw error;
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
}
