/** How a value's class relates to the class of the place that it goes to. */
import type { Expr } from "../../go/syntax";
import { isNil, isUntypedValue } from "../../go/tree";
import { isInterface, methodsOf } from "../../go/type-queries";
import { identical } from "../../go/type-relations";
import type { Type } from "../../go/types";
import { evaluate } from "./expressions";
import { methodKey, type Flow } from "./flow";
import { methodSlot } from "./members";
import type { Slot } from "./slot";

/** The signature that a generic type of the flow gives a method, for one instance. */
function methodOfInstance(flow: Flow, receiver: Slot, name: string, node: Expr): Slot | undefined {
  const { parts } = receiver.type.kind === "pointer" ? (receiver.parts[0] ?? receiver) : receiver;
  const declared = parts.length > 0 ? flow.methods.get(methodKey(receiver.type, name)) : undefined;
  const argument = (part: Type): Slot | undefined => (part.kind === "typeParam" ? parts[part.index] : undefined);
  return declared && flow.foreign(declared.type, node, `the declaration of ${name} sets it`, argument);
}

/** Ties the type arguments of `*lru[K, V]` to those of the `cache[K, V]` that it is used as, if the flow has both. */
function matchInstances(flow: Flow, value: Slot, target: Slot, node: Expr): boolean {
  const pairs = methodsOf(target.type).map(({ name }) =>
    [value, target].map((each) => methodOfInstance(flow, each, name, node)),
  );
  if (pairs.flat().includes(undefined)) return false;
  for (const [own, wanted] of pairs) if (own) wanted?.unify(own);
  return true;
}

/** The value keeps its own class inside the interface, and needs only the interface's methods. */
function box(flow: Flow, value: Slot, target: Slot, node: Expr): void {
  value.add({ kind: "boxed", node });
  target.add({ kind: "receives", node, from: value });
  if (target.parts.length > 0 && matchInstances(flow, value, target, node)) return;
  for (const { name, type } of methodsOf(target.type)) {
    const wanted =
      flow.methods.get(methodKey(target.type, name)) ??
      flow.foreign(type, node, `the interface that it is used as sets the signature of ${name}`);
    methodSlot(flow, value, name, type, node).unify(wanted);
  }
  if (target.parts.length > 0) target.fix(node, "a value of another type is used as that interface");
}

/** Makes the elements of two types equal, though one may be named and the other not. */
export function unifyStructures(flow: Flow, a: Slot, b: Slot, node: Expr): void {
  const theirs = flow.structure(b, node).parts;
  flow.structure(a, node).parts.forEach((part, i) => theirs[i]?.unify(part));
}

export function assignSlot(flow: Flow, value: Slot, target: Slot, node: Expr): void {
  const same = identical(value.type, target.type);
  if (value.type.kind === "invalid" || target.type.kind === "invalid") {
    for (const slot of [value, target]) slot.fix(node, "it meets a value whose type is unknown");
  } else if (isInterface(target.type) && (!same || (target.parts.length === 0 && (value.foreign || target.foreign))))
    box(flow, value, target, node);
  else if (same) target.unify(value);
  else unifyStructures(flow, value, target, node);
}

export function assign(flow: Flow, expr: Expr, target: Slot | undefined): void {
  const adapts = target && isUntypedValue(expr) && (isNil(expr) || !isInterface(target.type));
  const value = evaluate(flow, expr, adapts ? target.type : undefined);
  if (adapts) target.unify(value);
  else if (target) assignSlot(flow, value, target, expr);
}

/** The slots of the values that one expression gives: a call's results. The `ok` of `v, ok :=` has none. */
export function spread(flow: Flow, expr: Expr): Slot[] {
  const slot = evaluate(flow, expr);
  return slot.type.kind === "tuple" ? slot.parts : [slot];
}

/** Assigns values to places, one each or all from one expression. */
export function assignAll(flow: Flow, values: Expr[], targets: (Slot | undefined)[]): void {
  const [only] = values;
  if (!only || values.length > 1 || only.type.kind !== "tuple") {
    values.forEach((value, i) => assign(flow, value, targets[i]));
    return;
  }
  const slots = spread(flow, only);
  targets.forEach((target, i) => {
    const value = slots[i];
    if (value && target) assignSlot(flow, value, target, only);
    else target?.fix(only, "it tells whether there was a value");
  });
}
