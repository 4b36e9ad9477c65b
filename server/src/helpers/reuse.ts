/** Finding a function that the package already has. */
import { isVisibleFrom, type Selector, type TypedFile } from "../go/program";
import { localsAt } from "../go/scope";
import { encloses, point } from "../go/source";
import type { FuncDecl, Node } from "../go/syntax";
import { fieldsOf } from "../go/tree";
import {
  coreType,
  equalityOf,
  isOrdered,
  methodsOf,
  partsOf,
  satisfiesComparable,
  typeTerms,
  underlying,
} from "../go/type-queries";
import { assignable, identical } from "../go/type-relations";
import { showType } from "../go/type-text";
import type { Type } from "../go/types";
import { CATALOGUE } from "./catalogue";
import type { Equivalent, Helper } from "./helper";
import { renderFunction } from "./render";

export type OwnHelper = Equivalent & { decl: FuncDecl };

/** The declarations among which a package's own helpers are found. */
export const OWN_HELPERS: Selector[] = [
  { helpers: true, loops: true },
  { helpers: true, prefixes: CATALOGUE.flatMap((helper) => [helper.name, ...helper.otherNames]) },
];

const squeeze = (code: string): string => code.replace(/\s+/g, "");

/** Each type parameter's text, read from the function's signature where the helper's has that parameter. */
function specialisedTypes(helper: Helper, decl: FuncDecl): Record<string, string> {
  const types: Record<string, string> = {};
  const read = (pattern: string, node: Node | undefined): void => {
    if (!node) return;
    const [, key, value = ""] = /^map\[(\w)\](\w)$/.exec(pattern) ?? [];
    const [, inputs, output = ""] = /^func\((.*)\) (.*)$/.exec(pattern) ?? [];
    if (pattern in helper.typeParams) types[pattern] = node.file.source.of(node);
    if (pattern === "S" && "type" in node)
      types.E ??= showType(partsOf(coreType(node.type))[0] ?? node.type, node.file.pkg.importPath);
    if (node.kind === "ArrayType" && (pattern === "S" || pattern.startsWith("[]")))
      read(pattern.slice(2) || "E", node.elt);
    if (node.kind === "Ellipsis" && pattern.startsWith("...")) read(pattern.slice(3), node.elt);
    if (node.kind === "MapType" && (key || pattern === "M"))
      [node.key, node.value].forEach((part, i) => read((key ? [key, value] : ["K", "V"])[i] ?? "", part));
    if (node.kind === "FuncType" && inputs) {
      inputs.split(", ").forEach((each, i) => read(each, fieldsOf(node.params)[i]?.typeExpr));
      read(output, fieldsOf(node.results)[0]?.typeExpr);
    }
  };
  helper.params.forEach(([, pattern], i) => read(pattern, fieldsOf(decl.typeExpr.params)[i]?.typeExpr));
  read(helper.result, fieldsOf(decl.typeExpr.results)[0]?.typeExpr);
  return types;
}

/** The catalogue's helper that the function is a copy of, under any name, generic or specialised. */
export function asCatalogueCopy(decl: FuncDecl): OwnHelper | undefined {
  if (decl.recv || !decl.body) return undefined;
  const names = fieldsOf(decl.typeExpr.params)
    .map(({ name }) => name?.name)
    .join();
  const helper = CATALOGUE.find((each) => {
    if (each.params.map(([name]) => name).join() !== names) return false;
    const types = decl.typeExpr.typeParams ? undefined : specialisedTypes(each, decl);
    return squeeze(renderFunction(each, { name: decl.name.name, types })) === squeeze(decl.file.source.of(decl));
  });
  return helper && { helper, decl, order: helper.params.map((_, i) => i), whenEmpty: helper.whenEmpty };
}

/** Whether an argument fits a parameter, binding the function's type parameters on the way. */
function fits(param: Type, arg: Type, bound: Map<string, Type>, goVersion: number, exact = false): boolean {
  if (param.kind === "typeParam") {
    const earlier = bound.get(param.id);
    if (earlier) return identical(earlier, arg);
    bound.set(param.id, arg);
    const terms = typeTerms(param);
    if (methodsOf(param).length > 0) return false;
    if (terms)
      return (
        terms.some(({ tilde, type }) => fits(type, tilde ? coreType(arg) : arg, bound, goVersion, true)) ||
        (isOrdered(param) && terms.length > 13 && isOrdered(arg))
      );
    return equalityOf(param) === "none" || satisfiesComparable(arg, goVersion);
  }
  if (exact ? identical(arg, param) : assignable(arg, param) && underlying(param).kind !== "interface") return true;
  const shape = exact ? arg : coreType(arg);
  const [wanted, given] = [partsOf(param), partsOf(shape)];
  return (
    ["slice", "map", "func"].includes(param.kind) &&
    param.kind === shape.kind &&
    wanted.length === given.length &&
    wanted.every((part, i) => given[i] !== undefined && fits(part, given[i], bound, goVersion, true))
  );
}

/** Whether the function can be called at the offset with arguments of these types, and gives exactly that result. */
export function isCallable(own: OwnHelper, args: Type[], result: Type, file: TypedFile, at: number): boolean {
  const { decl, order } = own;
  const signature = decl.name.obj?.type;
  if (signature?.kind !== "func" || !isVisibleFrom(decl.file, file) || localsAt(file, at).has(decl.name.name))
    return false;
  if ((decl.file === file && encloses(decl, point(at))) || (signature.typeParams.length > 0 && file.goVersion < 18))
    return false;
  const bound = new Map<string, Type>();
  const [returned] = signature.results;
  return (
    signature.params.every((param, i) => {
      const arg = args[order[i] ?? -1];
      return arg !== undefined && (fits(param, arg, bound, file.goVersion) || identical(param, arg));
    }) &&
    returned !== undefined &&
    fits(returned, result, bound, file.goVersion, true)
  );
}
