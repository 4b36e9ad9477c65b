import { evaluated, hasEffects } from "../go/effects";
import { sameExpr } from "../go/same";
import { spanning, type Span } from "../go/source";
import type { Expr, Node, Stmt } from "../go/syntax";
import { ancestors, asCallOf, isExpr, siblingsOf, unparen } from "../go/tree";
import { asSlice } from "../go/type-queries";
import { deleteAt } from "../helpers/catalogue/exact";
import type { Helper } from "../helpers/helper";
import { asElementLoop } from "./forms/loops";
import { leaves } from "./forms/searches";
import { statementAfter } from "./forms/starts";
import type { Form, Match } from "./match";

interface Cut {
  slice: Expr;
  index: Expr;
  /** The index plus one. */
  next: Expr;
}

const SLICES_DELETE: Helper = { ...deleteAt, standard: { since: 21, call: "slices.Delete($1, $2, $3)" } };

function asTail(expr: Expr | undefined): { slice: Expr; from: Expr } | undefined {
  const bare = expr && unparen(expr);
  return bare?.kind === "SliceExpr" && bare.low && !bare.high ? { slice: bare.x, from: bare.low } : undefined;
}

function asCut(slice: Expr, index: Expr | undefined, tailExpr: Expr | undefined): Cut | undefined {
  const tail = asTail(tailExpr);
  if (!index || !tail || !sameExpr(slice, tail.slice) || !asSlice(slice.type) || [slice, index].some(hasEffects))
    return;
  const next = unparen(tail.from);
  const follows = next.kind === "BinaryExpr" && next.op === "+" && sameExpr(next.x, index) && next.y.constant === "1";
  const counted = index.constant !== undefined && Number(next.constant) === Number(index.constant) + 1;
  // Any integer can index a slice, but a helper takes an int.
  const isInt = index.type.kind === "basic" && ["int", "untyped int"].includes(index.type.name);
  return isInt && (follows || counted) ? { slice, index, next } : undefined;
}

/** `append(s[:i], s[i+1:]...)` */
export function asSplice(expr: Expr): Cut | undefined {
  const call = expr.kind === "CallExpr" ? asCallOf(expr, "append") : undefined;
  const [head, tail] = call?.ellipsis === undefined ? [] : call.args;
  if (head?.kind !== "SliceExpr" || head.max || (head.low && head.low.constant !== "0")) return undefined;
  return asCut(head.x, head.high, tail);
}

function isLastIndex(expr: Expr | undefined, slice: Expr): boolean {
  return (
    expr?.kind === "BinaryExpr" &&
    expr.op === "-" &&
    expr.y.constant === "1" &&
    sameExpr(asCallOf(expr.x, "len")?.args[0], slice)
  );
}

/** `copy(s[i:], s[i+1:])`, and then `s = s[:len(s)-1]` */
function asShift(statement: Stmt): (Cut & { last: Stmt }) | undefined {
  const [to, from] = (statement.kind === "ExprStmt" && asCallOf(statement.x, "copy")?.args) || [];
  const head = asTail(to);
  const cut = head && asCut(head.slice, head.from, from);
  const last = cut && statementAfter(statement);
  if (!cut || last?.kind !== "AssignStmt" || last.tok !== "=" || last.lhs.length > 1) return undefined;
  const [shorter] = last.rhs;
  const truncates =
    shorter?.kind === "SliceExpr" && !shorter.low && !shorter.max && isLastIndex(shorter.high, cut.slice);
  return truncates && [last.lhs[0], shorter.x].every((each) => sameExpr(each, cut.slice))
    ? { ...cut, last }
    : undefined;
}

/** A loop that goes on ranging over the slice would meet the zeroed element. */
function isBeingRanged(slice: Expr, statement: Stmt): boolean {
  const ranges = (above: Node): boolean =>
    above.kind === "RangeStmt" && sameExpr(asElementLoop(above)?.collection, slice);
  return ancestors(statement).some(ranges) && !leaves(siblingsOf(statement).at(-1));
}

function removals(statement: Stmt, { slice, index, next }: Cut, replaces: Span, text: Form["text"]): Match[] {
  const bindings = { S: slice.type, E: asSlice(slice.type)?.elem ?? slice.type };
  const match = { rule: "remove", head: replaces, collection: slice, onRequest: true } satisfies Omit<Match, "forms">;
  const exact: Match = { ...match, forms: [{ helper: deleteAt, bindings, args: [slice, index], replaces, text }] };
  const zeroing: Match = {
    ...match,
    forms: [{ helper: SLICES_DELETE, bindings, args: [slice, index, next], replaces, text }],
    tiers: ["standard"],
    changes: "zeroes the tail of the old slice",
  };
  return isBeingRanged(slice, statement) ? [exact] : [exact, zeroing];
}

/** append(s[:i], s[i+1:]...)  ⇒  deleteAt(s, i), or slices.Delete(s, i, i+1) */
export function matchRemoveAt(statement: Stmt): Match[] {
  const shift = asShift(statement);
  if (shift)
    return removals(
      statement,
      shift,
      spanning(statement, shift.last),
      (call, pen) => `${pen.quote(shift.slice)} = ${call}`,
    );
  if (!["AssignStmt", "DeclStmt", "ExprStmt", "ReturnStmt"].includes(statement.kind)) return [];
  return evaluated(statement)
    .filter(isExpr)
    .flatMap((expr) => {
      const cut = asSplice(expr);
      return cut ? removals(statement, cut, expr, (call) => call) : [];
    });
}
