/** Which implementation of a helper a call gets: the standard library's, the package's own, a generic one, a specialised one. */
import { Change } from "../edits/change";
import { isIdentifier, isPredeclared } from "../edits/names";
import { ownPath, type TypedFile } from "../go/program";
import { isPredeclaredAt } from "../go/scope";
import { isOrdered, satisfiesComparable } from "../go/type-queries";
import { typeKey } from "../go/type-relations";
import { showType } from "../go/type-text";
import type { Type } from "../go/types";
import { ORDERED, type Bindings, type Helper, type WhenEmpty } from "./helper";
import { homeOf, insertOnce } from "./placement";
import { PACKAGES, packagesIn, qualify, renderDeclaration, renderFunction, typeSuffix, wordsIn } from "./render";
import { isCallable, type OwnHelper } from "./reuse";
import { instantiate, uninferred } from "./signature";

export const TIERS = ["standard", "own", "generic", "specialised"] as const;
export type Tier = (typeof TIERS)[number];

export interface CallSite {
  file: TypedFile;
  at: number;
  own: OwnHelper[];
  helperFile: string;
}

export interface HelperUse {
  helper: Helper;
  bindings: Bindings;
  /** Set where the caller can tell a nil result from an empty one. */
  whenEmpty?: WhenEmpty;
}

export interface Choice extends HelperUse {
  tier: Tier;
  /** What the call starts with, such as "slices.Contains". */
  name: string;
  /** The package's function, in that tier. */
  own?: OwnHelper;
  /**
   * The text of the call. Adds the helper and imports to the change, where they are lacking. All the values of a
   * variadic parameter are one of the `args`. `typeArg` stands for a type argument that Go can't infer.
   */
  write(change: Change, args: string[], typeArg?: (type: Type) => string): string;
}

/** The types that a title names: "E = User". */
export function describeBindings({ helper, bindings }: HelperUse, file: TypedFile): string {
  const letters = Object.keys(helper.typeParams).filter((letter) => letter !== "S" && letter !== "M");
  return letters.map((letter) => `${letter} = ${showType(instantiate(letter, bindings), ownPath(file))}`).join(", ");
}

function meetsConstraints({ helper, bindings }: HelperUse, goVersion: number): boolean {
  return Object.entries(helper.typeParams).every(([letter, constraint]) => {
    const type = instantiate(letter, bindings);
    return constraint === "comparable"
      ? satisfiesComparable(type, goVersion)
      : !["cmp.Ordered", ORDERED].includes(constraint) || isOrdered(type);
  });
}

const keeps = (use: HelperUse, actual: WhenEmpty | undefined): boolean =>
  use.whenEmpty === undefined || use.whenEmpty === actual;

/** The `[Shape]` of `convert[Shape](circles)`, for a first type parameter that only the result has. */
function typeArguments(
  use: HelperUse,
  { file, at }: CallSite,
  change: Change,
  typeArg?: (type: Type) => string,
): string {
  const letter = uninferred(use.helper);
  if (!letter) return "";
  const type = instantiate(letter, use.bindings);
  return `[${typeArg?.(type) ?? change.in(file).typeText(type, at)}]`;
}

function canWriteTypeArguments({ helper, bindings }: HelperUse, { file, at }: CallSite): boolean {
  const letter = uninferred(helper);
  return !letter || new Change().in(file).canWrite(instantiate(letter, bindings), at);
}

function fromStandard(use: HelperUse, { file, at }: CallSite): Choice | undefined {
  const { standard } = use.helper;
  if (
    !standard ||
    file.goVersion < standard.since ||
    !keeps(use, standard.whenEmpty) ||
    !meetsConstraints(use, file.goVersion)
  )
    return;
  return {
    ...use,
    tier: "standard",
    name: standard.call.slice(0, standard.call.indexOf("(")),
    write: (change, args) =>
      qualify(standard.call, (path) => change.in(file).qualifier(path, at)).replace(
        /\$(\d)/g,
        (_, n: string) => args[Number(n) - 1] ?? "",
      ),
  };
}

function fromPackage(use: HelperUse, site: CallSite): Choice | undefined {
  const { file, at, own } = site;
  const typeOf = (pattern: string): Type => instantiate(pattern, use.bindings);
  const types = use.helper.params.map(([, pattern]) => typeOf(pattern));
  const found = own.find(
    (each) =>
      each.helper === use.helper &&
      keeps(use, each.whenEmpty) &&
      isCallable(each, types, typeOf(use.helper.result), file, at),
  );
  if (!found) return;
  const { name } = found.decl.name;
  const generic = found.decl.typeExpr.typeParams !== undefined;
  if (generic && !canWriteTypeArguments(use, site)) return;
  return {
    ...use,
    tier: "own",
    name,
    own: found,
    write: (change, args, typeArg) =>
      `${name}${generic ? typeArguments(use, site, change, typeArg) : ""}(${found.order.map((i) => args[i]).join(", ")})`,
  };
}

function inserted(use: HelperUse, site: CallSite, tier: "generic" | "specialised"): Choice | undefined {
  const { file, at, helperFile } = site;
  const { helper, bindings } = use;
  const generic = tier === "generic";
  if (!keeps(use, helper.whenEmpty) || (generic && (file.goVersion < 18 || !meetsConstraints(use, file.goVersion))))
    return;
  if (generic && !canWriteTypeArguments(use, site)) return;
  const letters = Object.keys(helper.typeParams);
  const trial = homeOf(new Change(), file, helperFile, generic);
  if (!generic && !letters.every((letter) => trial.canWrite(instantiate(letter, bindings)))) return;
  const code = renderFunction(helper, { name: "_", types: generic ? undefined : {} });
  if (packagesIn(code).some((path) => trial.file.goVersion < (PACKAGES[path] ?? 0))) return;
  // The package may have a `len` or an `append` of its own.
  if (wordsIn(code).some((word) => isPredeclared(word) && !isPredeclaredAt(word, trial.file))) return;

  const suffix = generic ? "" : typeSuffix(helper, bindings);
  const names = [helper.name, ...helper.otherNames].filter(isIdentifier).map((name) => name + suffix);
  const identity = [
    helper.name,
    ...(generic ? [] : letters.map((letter) => typeKey(instantiate(letter, bindings)))),
  ].join(" ");
  const nameIn = (change: Change): string => {
    const home = homeOf(change, file, helperFile, generic);
    return insertOnce(change, { file, at, home, identity, names }, (name) => {
      const texts = generic ? [] : letters.map((letter) => [letter, home.typeText(instantiate(letter, bindings))]);
      return renderDeclaration(helper, {
        name,
        types: generic ? undefined : Object.fromEntries(texts),
        qualifier: (path) => home.qualifier(path),
      });
    });
  };
  return {
    ...use,
    tier,
    name: nameIn(new Change()),
    write: (change, args, typeArg) =>
      `${nameIn(change)}${generic ? typeArguments(use, site, change, typeArg) : ""}(${args.join(", ")})`,
  };
}

/** The first of the uses that the best possible tier can serve. */
export function chooseHelper(uses: HelperUse[], site: CallSite, tiers: readonly Tier[] = TIERS): Choice | undefined {
  for (const tier of tiers) {
    for (const use of uses) {
      const choice =
        tier === "standard"
          ? fromStandard(use, site)
          : tier === "own"
            ? fromPackage(use, site)
            : inserted(use, site, tier);
      if (choice) return choice;
    }
  }
  return undefined;
}
