import type { GoPackage } from "../go/program";
import { asCatalogueCopy, type OwnHelper } from "../helpers/reuse";

/** The package's functions that do what a helper of the catalogue does. It must be loaded with `OWN_HELPERS`. */
export function ownHelpersOf(pkg: GoPackage): OwnHelper[] {
  const functions = pkg.typedFiles.flatMap((file) => file.decls.filter((decl) => decl.kind === "FuncDecl"));
  return functions.flatMap((decl) => asCatalogueCopy(decl) ?? []);
}
