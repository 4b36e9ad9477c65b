/** What a name means at a place in a file. */
import { isVisibleFrom, namesInPackage, type TypedFile } from "./program";
import { point } from "./source";
import type { ImportSpec, Node } from "./syntax";
import { ancestors, fieldsOf, findAll, nodeAt } from "./tree";
import { identical } from "./type-relations";
import { ANY, type Obj } from "./types";

/** What a statement declares for the statements after it. */
function declaredBy(node: Node): (Obj | undefined)[] {
  if (node.kind === "LabeledStmt") return declaredBy(node.stmt);
  if (node.kind === "DeclStmt") return node.decl.specs.flatMap(declaredBy);
  if (node.kind === "TypeSpec") return [node.name.obj];
  const names = node.kind === "ValueSpec" ? node.names : node.kind === "AssignStmt" ? node.lhs : [];
  return names.map((name) => (name.kind === "Ident" && name.defines ? name.obj : undefined));
}

function declaredIn(node: Node, offset: number): (Obj | undefined)[] {
  switch (node.kind) {
    case "FuncDecl":
    case "FuncLit": {
      const { typeParams, params, results } = node.typeExpr;
      const receiver = node.kind === "FuncDecl" && node.recv ? findAll(node.recv, "Ident").map((name) => name.obj) : [];
      const lists = node.body && offset > node.body.start ? [typeParams, params, results] : [typeParams];
      return [
        ...receiver.filter((obj) => obj?.scope === "local"),
        ...lists.flatMap(fieldsOf).map((field) => field.obj),
      ];
    }
    case "TypeSpec":
      return fieldsOf(node.typeParams).map((field) => field.obj);
    case "RangeStmt":
      if (node.tok !== ":=" || offset <= node.body.start) return [];
      return [node.key, node.value].map((name) => (name?.kind === "Ident" ? name.obj : undefined));
    default: {
      const earlier = node.children.filter((child) => child.end <= offset).flatMap(declaredBy);
      return node.kind === "CaseClause" ? [node.implicit, ...earlier] : node.parent ? earlier : [];
    }
  }
}

/** The local objects in scope at the offset, by name, from the first declared to the last. */
export function localsAt(file: TypedFile, offset: number): Map<string, Obj> {
  const inner = nodeAt(file, point(offset));
  const path = inner ? [...ancestors(inner).reverse(), inner] : [];
  // A clause's span ends with its last statement, but its scope runs on to the next clause.
  const clause = inner?.kind === "BlockStmt" ? inner.list.findLast((each) => each.start < offset) : undefined;
  if (clause?.kind === "CaseClause" || clause?.kind === "CommClause") path.push(clause);
  const locals = new Map<string, Obj>();
  for (const obj of path.flatMap((node) => declaredIn(node, offset))) {
    if (obj && obj.name !== "_" && obj.name !== "") {
      locals.delete(obj.name);
      locals.set(obj.name, obj);
    }
  }
  return locals;
}

const importCache = new WeakMap<TypedFile, readonly ImportSpec[]>();

export function importsOf(file: TypedFile): readonly ImportSpec[] {
  const imports =
    importCache.get(file) ??
    file.decls.flatMap((decl) =>
      decl.kind === "GenDecl" ? decl.specs.filter((spec) => spec.kind === "ImportSpec") : [],
    );
  importCache.set(file, imports);
  return imports;
}

export const importPathOf = (spec: ImportSpec): string => spec.path.value.slice(1, -1);

export function importNameOf(spec: ImportSpec): string {
  return spec.name?.name ?? spec.implicit?.name ?? importPathOf(spec).split("/").at(-1) ?? "";
}

/** Whether a predeclared name such as `len`, `any` or `int` still has its usual meaning at the offset. */
export function isPredeclaredAt(name: string, file: TypedFile, offset?: number): boolean {
  return (
    !namesInPackage(file).has(name) &&
    !importsOf(file).some((spec) => importNameOf(spec) === name) &&
    (offset === undefined || !localsAt(file, offset).has(name))
  );
}

/** Whether `any` is the package's own `type any = interface{}` at the offset, as far as its declarations are loaded. */
export function hasOwnAnyAt(file: TypedFile, offset?: number): boolean {
  if (!namesInPackage(file).has("any") || (offset !== undefined && localsAt(file, offset).has("any"))) return false;
  return file.pkg.typedFiles
    .filter((home) => isVisibleFrom(home, file))
    .flatMap((home) => home.decls.flatMap((decl) => (decl.kind === "GenDecl" ? decl.specs : [])))
    .some((spec) => spec.kind === "TypeSpec" && spec.name.name === "any" && identical(spec.name.type, ANY));
}
