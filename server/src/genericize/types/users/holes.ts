/** Finds where a generic container leaves zeros, and where its own code could tell a zero from a value. */
import { sameExpr } from "../../../go/same";
import type { CallExpr, CompositeLit, Expr, FuncDecl, Node, ReturnStmt, TypeSpec } from "../../../go/syntax";
import {
  ancestors,
  asCallOf,
  calleeName,
  enclosingFunction,
  fieldsOf,
  findAll,
  isExpr,
  objectOf,
  rootOf,
  someNode,
  walk,
} from "../../../go/tree";
import { coreType, isInterface, mentionsType } from "../../../go/type-queries";
import type { Obj, Type } from "../../../go/types";
import { isAssigned, isLoop } from "../../../go/variables";
import { isOfStore } from "../stores";
import { idOf, pointee } from "../units";
import { historyOf } from "./history";
import { emptyMeasures } from "./occupancy";
import { isFlagType, Presence, showsVerdict, typeAt, type Holes, type Miss } from "./presence";
import { Sizes, valueOf } from "./sizes";

/** Whether the expression gives a value, and is no type, no place that is only set, and no part of a selector. */
export function isRead(node: Node): node is Expr {
  const { parent } = node;
  if (!isExpr(node) || node.mode === "type" || ["KeyValueExpr", "ParenExpr"].includes(node.kind)) return false;
  if (node.kind === "Ident" && (node.defines || node.obj?.kind !== "var")) return false;
  if (parent?.kind === "SelectorExpr") return parent.x === node && parent.selects === "method";
  return parent?.kind !== "ExprStmt" && !isAssigned(node);
}

/** Where a value goes: the place that is given it, or the node that uses it. */
export function destinationOf(value: Expr, index: number): Node | undefined {
  const { parent } = value;
  if (parent?.kind === "ParenExpr") return destinationOf(parent, index);
  if (parent?.kind === "AssignStmt") return parent.lhs[parent.rhs.indexOf(value) + index];
  return parent?.kind === "ValueSpec" ? parent.names[parent.values.indexOf(value) + index] : parent;
}

export const isLocalPlace = (place: Node | undefined): boolean =>
  place?.kind === "Ident" && (place.name === "_" || place.obj?.scope === "local");

export const countOf = ({ type }: Expr): number => (type.kind === "tuple" ? type.types.length : 1);

/** Whether it is false or an error for sure. */
function isFailure(flag: Expr | undefined, obj: Obj | undefined, exit: ReturnStmt): boolean {
  if (flag?.constant === "false" || asCallOf(flag, "errors.New", "fmt.Errorf")) return true;
  if (obj?.scope === "package") return obj.kind === "var" && /^err/i.test(obj.name);
  return showsVerdict(obj, false, historyOf(exit), exit);
}

export class Survey implements Holes {
  readonly fields = new Map<Obj | undefined, boolean>();
  readonly misses = new Map<Obj | undefined, Miss[][]>();
  inSlices = false;
  inChannels = false;
  /** The code that would behave otherwise for a concrete type argument, by the type parameter's name. */
  readonly leaks: { parameter: string; node: Node }[] = [];
  readonly presence: Presence;
  private readonly sizes: Sizes;
  private readonly structs = new Map<string, Obj[]>();

  /** `decls` are all the declarations, the users' too, since they may make the container's structs. */
  constructor(generics: (TypeSpec | FuncDecl)[], decls: Node[]) {
    const functions = generics.filter((node) => node.kind === "FuncDecl");
    this.sizes = new Sizes(functions);
    this.presence = new Presence(this, this.sizes);
    for (const { name } of functions) this.misses.set(name.obj, []);
    for (const { name, typeExpr } of generics.filter((node) => node.kind === "TypeSpec")) {
      if (typeExpr.kind !== "StructType") continue;
      const fields = typeExpr.fields.list.flatMap(({ names, typeExpr: embedded }) =>
        names.length > 0 ? names.map(({ obj }) => obj) : findAll(embedded, "Ident").find((each) => each.embeds)?.embeds,
      );
      this.structs.set(
        idOf(name.obj?.type ?? name.type),
        fields.filter((obj) => obj !== undefined),
      );
      for (const obj of fields) this.fields.set(obj, false);
    }
    for (const root of decls) walk(root, (node) => this.noteCreation(node));

    const state = (): string => JSON.stringify([[...this.fields.values()], [...this.misses.values()], this.inSlices]);
    for (let earlier = ""; earlier !== state();) {
      earlier = state();
      this.leaks.length = 0;
      for (const decl of functions) this.visit(decl);
    }
  }

  /** Whether a value of the type is an element, or one of the container's structs with an element in it. */
  carries(type: Type): boolean {
    return type.kind === "typeParam" || !!this.structs.get(idOf(type))?.some((field) => this.carries(field.type));
  }

  /** A function that may return no element is taken as a value, so its calls can't be followed. */
  isLooseFunction(node: Node): boolean {
    const name = node.kind === "SelectorExpr" ? node.sel : undefined;
    const isCalled = node.parent?.kind === "CallExpr" && node.parent.fun === node;
    return !isCalled && !!name && !!this.misses.get(name.obj)?.some((each) => each.length > 0);
  }

  private holdsElements(type: Type): boolean {
    const shape = coreType(type);
    return (shape.kind === "slice" || shape.kind === "array" || shape.kind === "chan") && this.carries(shape.elem);
  }

  private noteCreation(node: Node): void {
    if (node.kind === "CompositeLit") this.noteLiteral(node);
    if (!isExpr(node)) return;
    const [first, length] = node.kind === "CallExpr" ? node.args : [];
    if (asCallOf(node, "new"))
      for (const field of this.structs.get(idOf(pointee(node.type))) ?? []) this.fields.set(field, true);
    if (asCallOf(node, "close") && first && this.holdsElements(first.type)) this.inChannels = true;
    if (asCallOf(node, "clear") && first && this.holdsElements(first.type)) this.inSlices = true;
    if (!this.holdsElements(node.type) || coreType(node.type).kind === "chan") return;
    const isMade =
      node.kind === "CallExpr" &&
      asCallOf(node, "make") &&
      length &&
      length.constant !== "0" &&
      !this.isFilled(node, length);
    if (isMade || coreType(node.type).kind === "array" || isExtension(node)) this.inSlices = true;
  }

  private noteLiteral(literal: CompositeLit): void {
    const { elts, parent, type } = literal;
    // `entry[T]{}` is a zero, which is followed like any other.
    if (elts.length === 0 && parent?.kind !== "UnaryExpr" && type.kind !== "pointer") return;
    const keys = elts.map((elt) => (elt.kind === "KeyValueExpr" ? objectOf(elt.key) : undefined));
    const isKeyed = elts.every((elt) => elt.kind === "KeyValueExpr");
    for (const field of isKeyed ? (this.structs.get(idOf(pointee(type))) ?? []) : [])
      if (!keys.includes(field)) this.fields.set(field, true);
  }

  /** `out := make([]T, len(s.items))`, which is then copied into or set in a loop that skips nothing. */
  private isFilled(made: CallExpr, length: Expr): boolean {
    const place = destinationOf(made, 0);
    const fills = (node: Node): boolean => {
      const isPlace = (expr: Expr | undefined): boolean => !!place && isExpr(place) && sameExpr(expr, place);
      if (node.kind === "CallExpr") return isPlace(asCallOf(node, "copy")?.args[0]);
      const loop =
        node.kind === "IndexExpr" && isPlace(node.x) && isAssigned(node) ? node.parent?.parent?.parent : undefined;
      return !!loop && isLoop(loop) && findAll(loop, "BranchStmt").length === 0;
    };
    const isSize = this.sizes.measureOf(length, () => true, true) !== undefined;
    return isSize && someNode(rootOf(made), fills);
  }

  private visit(decl: FuncDecl): void {
    const results = fieldsOf(decl.typeExpr.results);
    const exits = findAll(decl, "ReturnStmt").filter((exit) => enclosingFunction(exit) === decl);
    const missesOf = (index: number): Miss[] => exits.flatMap((exit) => this.missAt(exit, index, results) ?? []);
    this.misses.set(
      decl.name.obj,
      results.map(({ typeExpr }, i) => (this.carries(typeExpr.type) || isInterface(typeExpr.type) ? missesOf(i) : [])),
    );
    walk(decl, (node) => {
      const owner = node.kind === "ReturnStmt" && node.results.length === 0 ? enclosingFunction(node) : undefined;
      for (const { obj, typeExpr } of owner && owner !== decl ? fieldsOf(owner.typeExpr.results) : [])
        if (this.carries(typeExpr.type) && !this.presence.ofVariable(obj, node)) this.leak(node, typeExpr.type);
      if (node.kind === "CallExpr") this.noteBoxing(node);
      if (!isRead(node)) return;
      if (this.isLooseFunction(node)) this.leak(node, node.type);
      for (let i = 0; i < countOf(node); i++)
        if (this.carries(typeAt(node, i)) && !this.presence.of(node, i)) this.noteZero(node, i);
    });
  }

  private missAt(exit: ReturnStmt, index: number, results: { obj?: Obj; typeExpr: Expr }[]): Miss | undefined {
    const { presence } = this;
    const [only] = exit.results.length < results.length ? exit.results : [];
    const [value, flag] = only ? [] : [exit.results[index], exit.results.at(-1)];
    const variable = value ? objectOf(value) : results[index]?.obj;
    if (only ? presence.of(only, index) : value ? presence.of(value) : presence.ofVariable(variable, exit))
      return undefined;

    const flagObj = flag ? objectOf(flag) : results.at(-1)?.obj;
    const isFlagged = (): boolean => {
      if (only) return presence.of(only, index, true);
      return isFailure(flag, flagObj, exit) || presence.ofVariable(variable, exit, flagObj);
    };
    const hasFlag = results.length > 1 && isFlagType(results.at(-1)?.typeExpr.type);
    return { flagged: hasFlag && isFlagged(), empty: emptyMeasures(this.sizes, exit) };
  }

  /** Follows a value that may be a zero. */
  private noteZero(value: Expr, index: number): void {
    const place = destinationOf(value, index);
    if (!place || isLocalPlace(place) || (place.kind === "ReturnStmt" && enclosingFunction(place)?.kind === "FuncDecl"))
      return;
    const isStored = isExpr(place) && isAssigned(place);
    const field = isStored && place.kind === "SelectorExpr" ? place.sel.obj : this.fieldInLiteral(value);
    if (this.fields.has(field)) this.fields.set(field, true);
    else if (place.kind === "UnaryExpr" && value.kind === "CompositeLit") return;
    else if (isStored && place.kind === "IndexExpr" && this.holdsElements(place.x.type))
      this.inSlices ||= !isCutOff(place.x, place);
    else if (isExpr(place) && asCallOf(place, "append")) this.inSlices = true;
    else this.leak(value, typeAt(value, index));
  }

  private fieldInLiteral(value: Expr): Obj | undefined {
    const { parent } = value;
    if (parent?.kind === "KeyValueExpr") return parent.value === value ? objectOf(parent.key) : undefined;
    const fields = parent?.kind === "CompositeLit" ? this.structs.get(idOf(pointee(parent.type))) : undefined;
    return parent?.kind === "CompositeLit" ? fields?.[parent.elts.indexOf(value)] : undefined;
  }

  /** json.Unmarshal fills a []any otherwise than a []int, and fmt prints their zeros otherwise. */
  private noteBoxing(call: CallExpr): void {
    const [callee, signature] = [calleeName(call)?.obj, coreType(call.fun.type)];
    if (signature.kind !== "func" || call.fun.mode === "builtin" || isOfStore(callee) || callee?.pkg === "sort") return;
    const isSparse =
      this.inSlices || [...this.fields].some(([field, hasZero]) => hasZero && field && this.carries(field.type));
    if (callee?.pkg === "fmt" && !isSparse && /print|Errorf/i.test(callee.name)) return;
    call.args.forEach((arg, i) => {
      const param = signature.params[Math.min(i, signature.params.length - 1)];
      const target =
        signature.variadic && i >= signature.params.length - 1 && param?.kind === "slice" ? param.elem : param;
      if (target && isInterface(target) && arg.type.kind !== "typeParam") this.leak(arg, arg.type);
    });
  }

  private leak(node: Node, type: Type): void {
    mentionsType(type, (part) => {
      if (part.kind === "typeParam") this.leaks.push({ parameter: part.name, node });
      return false;
    });
  }
}

/** A slot that is cleared for the garbage collector, and then sliced away. */
function isCutOff(slice: Expr, cleared: Expr): boolean {
  const block = ancestors(cleared).find((node) => node.kind === "BlockStmt");
  const cuts = block ? findAll(block, "SliceExpr") : [];
  return cuts.some(({ x, start }) => start > cleared.end && sameExpr(valueOf(x), valueOf(slice)));
}

/** `s = s[:n+1]` and `s[:cap(s)]` bring back slots that nothing was put in. */
function isExtension(expr: Expr): boolean {
  const high = expr.kind === "SliceExpr" && expr.high ? valueOf(expr.high) : undefined;
  if (expr.kind !== "SliceExpr" || !high) return false;
  const place = destinationOf(expr, 0);
  const isCut = high.constant === "0" || (high.kind === "BinaryExpr" && high.op === "-");
  const isKept = !!place && isExpr(place) && sameExpr(place, expr.x);
  const isShorter = isCut || (high.kind === "Ident" && high.obj?.kind === "var" && !isParameter(high.obj, high));
  return expr.x.kind === "CallExpr" || !!asCallOf(high, "cap") || (isKept && !isShorter);
}

const isParameter = (obj: Obj, near: Node): boolean =>
  fieldsOf(enclosingFunction(near)?.typeExpr.params).some((param) => param.obj === obj);
