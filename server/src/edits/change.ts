import type { FileInfo, TypedFile } from "../go/program";
import { Source } from "../go/source";
import { FileEditor } from "./file-editor";

/** An edit in the making, in any number of files. Nothing reaches the user but through `verify`. */
export class Change {
  private readonly byPath = new Map<string, FileEditor>();
  /** What the user should know before accepting it, one sentence each. */
  readonly notes: string[] = [];

  in(file: TypedFile): FileEditor {
    const editor = this.byPath.get(file.path) ?? new FileEditor(file);
    this.byPath.set(file.path, editor);
    return editor;
  }

  /** Starts a file that doesn't exist, in the package of `sibling`, or returns the one already started. */
  create(path: string, sibling: TypedFile, goVersion = sibling.goVersion): FileEditor {
    const clause = `package ${sibling.packageName}`;
    const info: FileInfo = {
      ...sibling,
      path,
      goVersion,
      test: path.endsWith("_test.go"),
      condition: "",
      generated: false,
    };
    const source = new Source(path, clause + sibling.source.lineEnd);
    const file: TypedFile = { ...info, pkg: sibling.pkg, source, decls: [], comments: [], packageEnd: clause.length };
    const editor = this.byPath.get(path) ?? new FileEditor(file, true);
    this.byPath.set(path, editor);
    return editor;
  }

  get editors(): FileEditor[] {
    return [...this.byPath.values()];
  }
}
