import type { Snapshot } from "../go/snapshot";
import type { Source } from "../go/source";
import { applySplices, composeSplices, type Splice } from "./splice";

export interface FileSplices {
  /** For a new file, its package clause. */
  source: Source;
  isNew: boolean;
  splices: Splice[];
}

/** A change that has been type-checked and formatted. */
export interface Verified {
  files: FileSplices[];
  notes: string[];
}

export const NO_CHANGE: Verified = { files: [], notes: [] };

export function snapshotAfter(snapshot: Snapshot, files: FileSplices[]): Snapshot {
  return snapshot.with(files.map(({ source, splices }) => [source.path, applySplices(source.text, splices)]));
}

/** Both changes as one. `second` was made on the snapshot after `first`. */
export function sequence(first: Verified, second: Verified): Verified {
  const files = new Map(first.files.map((file) => [file.source.path, file]));
  for (const later of second.files) {
    const earlier = files.get(later.source.path);
    files.set(
      later.source.path,
      earlier ? { ...earlier, splices: composeSplices(earlier.source.text, earlier.splices, later.splices) } : later,
    );
  }
  return { files: [...files.values()], notes: [...new Set([...first.notes, ...second.notes])] };
}
