/** A call whose argument doesn't fit, and the function that it calls. */
import { dirname } from "node:path";
import { destinationType } from "../go/destination";
import { whyReadOnly } from "../go/program";
import type { CallExpr, Expr, FuncDecl, Ident } from "../go/syntax";
import { calleeName, findAll, isExpr } from "../go/tree";
import type { Signature, Type } from "../go/types";
import { loadUsers } from "./users";
import { CODES, type Mistake } from "./repair";

export interface MismatchedArgument {
  call: CallExpr;
  /** The callee's name in the call. */
  name: Ident;
  signature: Signature;
  value: Expr;
  wanted: Type;
}

const MISMATCHES = [CODES.incompatibleAssign, CODES.truncatedFloat];

export function asMismatchedArgument({ node: value, error }: Mistake): MismatchedArgument | undefined {
  const call = value.parent;
  if (!MISMATCHES.includes(error.code) || call?.kind !== "CallExpr" || !isExpr(value)) return undefined;
  const [name, wanted] = [calleeName(call), destinationType(value)];
  const signature = name?.obj?.type;
  return name && wanted && signature?.kind === "func" ? { call, name, signature, value, wanted } : undefined;
}

/** The callee with all of its calls, if it is a function that the user may edit. */
export async function loadCallee(
  { name: { obj, name } }: MismatchedArgument,
  { snapshot }: Mistake,
): Promise<{ decl: FuncDecl; calls: CallExpr[] } | undefined> {
  if (!obj?.path) return undefined;
  const decls = await loadUsers(snapshot, dirname(obj.path), [name]);
  const decl = decls.filter((each) => each.kind === "FuncDecl").find((each) => each.name.obj?.key === obj.key);
  const calls = decls
    .flatMap((each) => findAll(each, "CallExpr"))
    .filter((call) => calleeName(call)?.obj?.key === obj.key);
  return decl && !whyReadOnly(decl.file) ? { decl, calls } : undefined;
}
