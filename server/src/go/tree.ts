/** Walking and reading syntax. */
import type { TypedFile } from "./program";
import { countBefore, encloses, type Span } from "./source";
import type { CallExpr, Decl, Expr, FuncDecl, FuncLit, Ident, Node, NodeOf, Stmt } from "./syntax";
import type { Obj } from "./types";

export const textOf = (node: Node): string => node.file.source.of(node);
export const isExpr = (node: Node): node is Expr => "type" in node;

export function is<Kind extends Node["kind"]>(node: Node | undefined, kind: Kind): node is NodeOf<Kind> {
  return node?.kind === kind;
}

/** Visits the node and all below it, parents first. Returning false skips a node's children. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (visit(node) !== false) for (const child of node.children) walk(child, visit);
}

/** Whether the node or any below it passes the test. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || node.children.some((child) => someNode(child, test));
}

export function findAll<Kind extends Node["kind"]>(root: Node, kind: Kind): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(root, (node) => void (is(node, kind) && found.push(node)));
  return found;
}

/** From the parent outward. */
export function ancestors(node: Node): Node[] {
  const all: Node[] = [];
  for (let above = node.parent; above; above = above.parent) all.push(above);
  return all;
}

export function enclosing<Kind extends Node["kind"]>(node: Node, kind: Kind): NodeOf<Kind> | undefined {
  return ancestors(node).find((above) => is(above, kind));
}

export function enclosingFunction(node: Node): FuncDecl | FuncLit | undefined {
  return ancestors(node).find((above) => above.kind === "FuncDecl" || above.kind === "FuncLit");
}

/** The top-level declaration that holds the node. */
export function rootOf(node: Node): Node {
  return node.parent ? rootOf(node.parent) : node;
}

/** The smallest loaded node that encloses the span. */
export function nodeAt(file: TypedFile, span: Span): Node | undefined {
  const descend = (nodes: Node[]): Node | undefined => {
    const inner = nodes.filter((node) => encloses(node, span)).sort((a, b) => a.end - a.start - (b.end - b.start))[0];
    return inner && (descend(inner.children) ?? inner);
  };
  return descend(file.decls);
}

/** The declaration's span, with its doc comment. */
export function withDoc(decl: Decl): Span {
  return { start: ("doc" in decl && decl.doc ? decl.doc : decl).start, end: decl.end };
}

export function unparen(expr: Expr): Expr {
  return expr.kind === "ParenExpr" ? unparen(expr.x) : expr;
}

/** The object of a name, whether plain or qualified by a package. */
export function objectOf(expr: Expr | undefined): Obj | undefined {
  const bare = expr && unparen(expr);
  if (bare?.kind === "Ident") return bare.obj;
  return bare?.kind === "SelectorExpr" && !bare.selects ? bare.sel.obj : undefined;
}

/** The name of what is called, past parentheses, type arguments and qualifiers. */
export function calleeName(call: CallExpr): Ident | undefined {
  let fun = unparen(call.fun);
  if ((fun.kind === "IndexExpr" || fun.kind === "IndexListExpr") && fun.x.type.kind === "func") fun = unparen(fun.x);
  return fun.kind === "Ident" ? fun : fun.kind === "SelectorExpr" ? fun.sel : undefined;
}

/** "len" for a built-in, "sort.Strings" or "path/filepath.Join" for a package's function, else undefined. */
export function calledFunction(call: CallExpr): string | undefined {
  const obj = calleeName(call)?.obj;
  if (obj?.kind !== "builtin" && obj?.kind !== "func") return undefined;
  return obj.pkg === "" ? obj.name : `${obj.pkg}.${obj.name}`;
}

/** The expression as a call of one of the functions, named as by `calledFunction`. */
export function asCallOf(expr: Expr | undefined, ...names: string[]): CallExpr | undefined {
  const bare = expr && unparen(expr);
  return bare?.kind === "CallExpr" && names.includes(calledFunction(bare) ?? "") ? bare : undefined;
}

export const isConversion = (call: CallExpr): boolean => call.fun.mode === "type";
export const isBlank = (expr: Expr | undefined): boolean => expr?.kind === "Ident" && expr.name === "_";
export const isNil = (expr: Expr): boolean => objectOf(expr)?.kind === "nil";

const mentionIndex = new WeakMap<Node, Map<Obj, Ident[]>>();

/** Every identifier below `root` that denotes the object, its declaration included, in source order. */
export function mentionsOf(obj: Obj, root: Node): Ident[] {
  const top = rootOf(root);
  let index = mentionIndex.get(top);
  if (!index) {
    mentionIndex.set(top, (index = new Map<Obj, Ident[]>()));
    for (const name of findAll(top, "Ident")) {
      if (name.obj && index.get(name.obj)?.push(name) === undefined) index.set(name.obj, [name]);
    }
  }
  const all = index.get(obj) ?? [];
  return root === top ? all : all.filter((name) => encloses(root, name));
}

/** The list that holds the statement, if it is in one. */
export function siblingsOf(statement: Stmt): Stmt[] {
  const { parent } = statement;
  if (parent?.kind === "BlockStmt") return parent.list;
  return (parent?.kind === "CaseClause" || parent?.kind === "CommClause") && parent.body.includes(statement)
    ? parent.body
    : [];
}

export function commentsIn(file: TypedFile, span: Span): Span[] {
  const from = countBefore(file.comments, (comment) => comment.start >= span.start);
  return file.comments.slice(
    from,
    countBefore(file.comments, (comment) => comment.end > span.end),
  );
}

/** The names that a field list declares, each with its type's syntax. An unnamed field gives one entry with no name. */
export function fieldsOf(list: NodeOf<"FieldList"> | undefined): { name?: Ident; typeExpr: Expr; obj?: Obj }[] {
  return (list?.list ?? []).flatMap(({ names, typeExpr, implicit }) =>
    names.length > 0 ? names.map((name) => ({ name, typeExpr, obj: name.obj })) : [{ typeExpr, obj: implicit }],
  );
}

/** The text of the expression, in parentheses unless a selector, an index or a call could follow it. */
export function operandText(expr: Expr, text = textOf(expr)): string {
  return ["UnaryExpr", "BinaryExpr", "StarExpr"].includes(expr.kind) ? `(${text})` : text;
}

/** Whether the value's type comes from where it is used: nil, or a constant with no type of its own. */
export function isUntypedValue(expr: Expr): boolean {
  const bare = unparen(expr);
  if (bare.kind === "BasicLit" || isNil(bare)) return true;
  if (bare.kind === "UnaryExpr") return bare.op !== "&" && bare.op !== "<-" && isUntypedValue(bare.x);
  if (bare.kind === "BinaryExpr") {
    if (["==", "!=", "<", "<=", ">", ">="].includes(bare.op)) return true;
    return isUntypedValue(bare.x) && (bare.op === "<<" || bare.op === ">>" || isUntypedValue(bare.y));
  }
  const folded = asCallOf(bare, "min", "max", "real", "imag", "complex");
  if (folded) return folded.args.every(isUntypedValue);
  const obj = objectOf(bare);
  return obj?.kind === "const" && obj.type.kind === "basic" && obj.type.name.startsWith("untyped");
}

/** The name of the basic type that `x := expr` would give an untyped constant; undefined for anything else. */
export function defaultTypeName(expr: Expr): string | undefined {
  const bare = unparen(expr);
  if (!isUntypedValue(bare)) return undefined;
  const byToken = { INT: "int", CHAR: "rune", FLOAT: "float64", IMAG: "complex128", STRING: "string" };
  if (bare.kind === "BasicLit") return byToken[bare.token];
  if (bare.kind === "UnaryExpr") return defaultTypeName(bare.x);
  if (bare.kind === "BinaryExpr") {
    if (["==", "!=", "<", "<=", ">", ">=", "&&", "||"].includes(bare.op)) return "bool";
    const kinds = bare.op === "<<" || bare.op === ">>" ? ["int"] : [defaultTypeName(bare.x), defaultTypeName(bare.y)];
    return kinds.includes(undefined) ? undefined : Object.values(byToken).findLast((name) => kinds.includes(name));
  }
  const type = objectOf(bare)?.type;
  const kind = type?.kind === "basic" && !isNil(bare) ? type.name.slice("untyped ".length) : undefined;
  return kind === "float" ? "float64" : kind === "complex" ? "complex128" : kind;
}
