/** The expression that a helper is applied to. */
import type { TypedFile } from "../../go/program";
import type { Span } from "../../go/source";
import type { Expr } from "../../go/syntax";
import { commentsIn, operandText, textOf, unparen } from "../../go/tree";
import { asMap, asSlice, coreType, isKnown } from "../../go/type-queries";
import { sliceOf, type Type } from "../../go/types";
import type { CallSite } from "../choice";

export interface Collection {
  expr: Expr;
  /** What the call replaces, where that is more than the expression. */
  span?: Span;
  /** The argument that stands for it: `users`, or `grid[:]` for an array. */
  text: string;
  /** The argument's type. */
  type: Type;
  elem: Type;
  /** Set for a map. */
  key?: Type;
}

/** A collection and the place of the call. */
export interface Subject extends Collection {
  site: CallSite;
}

/** Parentheses go, unless they hold a comment. */
function bare(expr: Expr, file: TypedFile): Expr {
  return commentsIn(file, expr).length > 0 ? expr : unparen(expr);
}

export function asCollection(expr: Expr): Collection | undefined {
  if (expr.mode === "type" || !isKnown(expr.type)) return undefined;
  const inner = bare(expr, expr.file);
  const core = coreType(expr.type);
  const type = core.kind === "pointer" ? core.elem : expr.type;
  const shape = coreType(type);
  if (shape.kind === "array") {
    // `digest()[:]` doesn't compile: only an array with an address can be sliced.
    if (core.kind !== "pointer" && expr.mode !== "variable") return undefined;
    return { expr, text: `${operandText(inner)}[:]`, type: sliceOf(shape.elem), elem: shape.elem };
  }
  const text = core.kind === "pointer" ? `*${textOf(inner)}` : textOf(inner);
  const elem = (asSlice(type) ?? asMap(type))?.elem;
  return elem && { expr, text, type, elem, key: asMap(type)?.key };
}
