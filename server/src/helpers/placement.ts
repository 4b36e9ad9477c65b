/** Where an inserted helper goes, and what it is called. */
import { join } from "node:path";
import type { Change } from "../edits/change";
import type { FileEditor } from "../edits/file-editor";
import { freshName } from "../edits/names";
import { isVisibleFrom, type GoPackage, type TypedFile } from "../go/program";
import { localsAt } from "../go/scope";
import { findAll } from "../go/tree";

interface Inserted {
  identity: string;
  name: string;
  home: TypedFile;
}

const insertedBy = new WeakMap<Change, Inserted[]>();
const localNames = new WeakMap<GoPackage, Set<string>>();

/** The names of the locals in what was loaded of the package. A helper called `keys` would be hidden wherever one is. */
function localsOf(pkg: GoPackage): Set<string> {
  let names = localNames.get(pkg);
  if (!names) {
    const all = pkg.typedFiles.flatMap((file) => file.decls.flatMap((decl) => findAll(decl, "Ident")));
    localNames.set(pkg, (names = new Set(all.filter(({ obj }) => obj?.scope === "local").map(({ name }) => name))));
  }
  return names;
}

/** The helper file where one is set and can serve this file, or else the file itself. */
export function homeOf(change: Change, file: TypedFile, helperFile: string, generic: boolean): FileEditor {
  const { pkg } = file;
  const path = join(pkg.dir, helperFile);
  const [, minor = pkg.release] = pkg.module?.goVersion.split(".") ?? [];
  const goVersion = Math.min(parseInt(String(minor)), file.goVersion);
  // An external test can't see the package's unexported names, and a file for a newer Go may need generics that it lacks.
  const serves =
    helperFile !== "" &&
    file.packageName === pkg.name &&
    file.condition !== "(ignore)" &&
    (!generic || goVersion === file.goVersion);
  if (serves && !pkg.files.some((each) => each.path === path) && (file.test || !path.endsWith("_test.go"))) {
    return change.create(path, file, goVersion);
  }
  const home = serves ? pkg.typedFiles.find((each) => each.path === path) : undefined;
  return change.in(home && !home.generated && isVisibleFrom(home, file) ? home : file);
}

/**
 * The name of a helper for use at an offset of the file. `declare` adds it to the home,
 * unless this change has already added one with the same identity that can be seen from there.
 */
export function insertOnce(
  change: Change,
  use: { file: TypedFile; at: number; home: FileEditor; identity: string; names: string[] },
  declare: (name: string) => string,
): string {
  const { file, at, home, identity, names } = use;
  const inserted = insertedBy.get(change) ?? [];
  insertedBy.set(change, inserted);
  const neighbours = inserted.filter(
    (each) => each.home.pkg.dir === file.pkg.dir && each.home.packageName === file.packageName,
  );
  const locals = localsAt(file, at);
  const earlier = neighbours.find(
    (each) => each.identity === identity && isVisibleFrom(each.home, file) && !locals.has(each.name),
  );
  if (earlier) return earlier.name;

  const name = freshName(
    names,
    (each) =>
      change.in(file).isTakenInPackage(each) ||
      localsOf(file.pkg).has(each) ||
      neighbours.some((other) => other.name === each),
  );
  inserted.push({ identity, name, home: home.file });
  home.append(declare(name));
  return name;
}
