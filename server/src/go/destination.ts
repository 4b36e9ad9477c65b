/** The type that the place where a value is written asks for. */
import type { CallExpr, CompositeLit, Expr, FuncDecl, FuncLit } from "./syntax";
import { enclosingFunction, isConversion } from "./tree";
import { asMap, coreType } from "./type-queries";
import type { Signature, Type } from "./types";

export function signatureOf(fn: FuncDecl | FuncLit): Signature | undefined {
  const type = fn.kind === "FuncDecl" ? fn.name.obj?.type : fn.type;
  return type?.kind === "func" ? type : undefined;
}

/** The type of the parameter that receives the argument at this index; of its element, for a variadic one. */
export function parameterFor(signature: Signature, index: number, spread: boolean): Type | undefined {
  const last = signature.params.length - 1;
  if (!signature.variadic || index < last || spread) return signature.params[index];
  const rest = signature.params[last];
  return rest?.kind === "slice" ? rest.elem : undefined;
}

function argumentType(call: CallExpr, index: number): Type | undefined {
  const callee = coreType(call.fun.type);
  if (index < 0 || isConversion(call) || callee.kind !== "func") return undefined;
  return parameterFor(callee, index, call.ellipsis !== undefined);
}

function elementType(literal: CompositeLit, element: Expr, isKey: boolean): Type | undefined {
  const shape = coreType(literal.type.kind === "pointer" ? literal.type.elem : literal.type);
  if (shape.kind === "map") return isKey ? shape.key : shape.elem;
  if (isKey) return undefined;
  if (shape.kind !== "struct") return "elem" in shape ? shape.elem : undefined;
  return element.kind === "KeyValueExpr" ? element.key.type : shape.fields[literal.elts.indexOf(element)]?.type;
}

/** The type that the value is assigned, passed, sent or returned as; undefined where it keeps its own. */
export function destinationType(value: Expr): Type | undefined {
  const { parent } = value;
  switch (parent?.kind) {
    case "ParenExpr":
      return destinationType(parent);
    case "CallExpr":
      return argumentType(parent, parent.args.indexOf(value));
    case "AssignStmt": {
      const target = parent.lhs.length === parent.rhs.length ? parent.lhs[parent.rhs.indexOf(value)] : undefined;
      return target?.kind === "Ident" && (target.defines || !target.obj) ? undefined : target?.type;
    }
    case "ValueSpec":
      return parent.values.includes(value) ? parent.typeExpr?.type : undefined;
    case "ReturnStmt": {
      const fn = enclosingFunction(parent);
      const results = (fn && signatureOf(fn)?.results) ?? [];
      return results.length === parent.results.length ? results[parent.results.indexOf(value)] : undefined;
    }
    case "CompositeLit":
      return value === parent.typeExpr ? undefined : elementType(parent, value, false);
    case "KeyValueExpr":
      return parent.parent?.kind === "CompositeLit"
        ? elementType(parent.parent, parent, value === parent.key)
        : undefined;
    case "IndexExpr":
      return value === parent.index ? asMap(parent.x.type)?.key : undefined;
    case "SendStmt": {
      const channel = coreType(parent.chan.type);
      return value === parent.value && channel.kind === "chan" ? channel.elem : undefined;
    }
    default:
      return undefined;
  }
}
