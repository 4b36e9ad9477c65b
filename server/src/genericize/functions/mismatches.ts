import type { CallExpr } from "../../go/syntax";
import { isUntypedValue } from "../../go/tree";
import { coreType, isKnown, partsOf } from "../../go/type-queries";
import { assignable, identical } from "../../go/type-relations";
import type { Type } from "../../go/types";
import type { Slot } from "../flow/slot";
import { leavesOf, paramsOf, type Analysed } from "./classes";

/** For a call that doesn't compile, the other types that its arguments have in the place of the function's classes. */
export function mismatchesIn(call: CallExpr, fn: Analysed): Map<Slot, Type> {
  const found = new Map<Slot, Type>();
  const { errors } = call.file.pkg;
  if (!errors.some(({ source, start }) => source.path === call.file.path && call.start <= start && start < call.end))
    return found;

  const leaves = leavesOf(fn);
  const compare = (slot: Slot, type: Type): void => {
    if (identical(slot.type, type) || found.has(slot)) return;
    found.set(slot, type);
    const parts = leaves.includes(slot)
      ? []
      : partsOf(slot.type.kind === "named" && slot.type.typeArgs.length > 0 ? type : coreType(type));
    slot.parts.forEach((part, i) => parts[i] && compare(part, parts[i]));
  };
  const params = paramsOf(fn);
  const isVariadic = fn.signature.type.kind === "func" && fn.signature.type.variadic;
  const rest = isVariadic && call.ellipsis === undefined ? params.pop()?.parts[0] : undefined;
  call.args.forEach((arg, i) => {
    const param = params[i] ?? rest;
    if (param && isKnown(arg.type) && !isUntypedValue(arg) && !assignable(arg.type, param.type))
      compare(param, arg.type);
  });
  return found;
}
