/** Fields and methods. */
import type { Node, SelectorExpr } from "../../go/syntax";
import { isInterface, methodsOf, underlying } from "../../go/type-queries";
import { identical } from "../../go/type-relations";
import type { Type } from "../../go/types";
import { evaluate } from "./expressions";
import { methodKey, type Flow } from "./flow";
import type { Slot } from "./slot";

/** The signature of a method of the class. In `Less(other city) bool`, the parameter is of the receiver's class. */
export function methodSlot(flow: Flow, receiver: Slot, name: string, type: Type, node: Node): Slot {
  const declared = flow.methods.get(methodKey(receiver.type, name));
  if (declared) return declared.add({ kind: "shape", node });
  const why = `the method ${name} works with that type alone`;
  const self = (part: Type): Slot | undefined =>
    !isInterface(part) && identical(part, receiver.type) ? receiver : undefined;
  const signature = flow.foreign(type, node, why, self);
  for (const part of receiver.parts) part.fix(node, `${name} is a method of that type alone`);
  receiver.add({ kind: "method", node, name, signature });
  return signature;
}

const pointee = (flow: Flow, slot: Slot, node: Node): Slot =>
  slot.type.kind === "pointer" ? (flow.structure(slot, node).parts[0] ?? slot) : slot;

/** A member of an instance such as `list[int]`, in terms of its type arguments. */
function memberOfInstance(flow: Flow, instance: Slot, expr: SelectorExpr, declared: Type): Slot {
  instance.add({ kind: "shape", node: expr });
  const argument = (part: Type): Slot | undefined =>
    part.kind === "typeParam" ? instance.parts[part.index] : undefined;
  return flow.foreign(declared, expr, `the declaration of ${expr.sel.name} sets it`, argument);
}

/** The generic type, embedded in the flow's own structs, that declares a promoted member. The nearest one wins. */
export function embeddedInstance(flow: Flow, owner: Slot, expr: SelectorExpr): Slot | undefined {
  const { name } = expr.sel;
  const reached = [pointee(flow, owner, expr)];
  for (const slot of reached) {
    const { type } = slot;
    if (type.kind === "named" && !flow.defines(type)) continue;
    const shape = flow.definitions.get(type.kind === "named" ? type.id : "")?.type ?? underlying(type);
    const fields = shape.kind === "struct" ? shape.fields : [];
    if (flow.methods.has(methodKey(type, name)) || fields.some((field) => field.name === name))
      return type.kind === "named" && type.typeArgs.length > 0 ? slot : undefined;
    const parts = fields.some(({ embedded }) => embedded) ? flow.structure(slot, expr).parts : [];
    for (const part of parts.filter((_, i) => fields[i]?.embedded).map((each) => pointee(flow, each, expr)))
      if (!reached.some((each) => methodKey(each.type, name) === methodKey(part.type, name))) reached.push(part);
  }
  return undefined;
}

/** A method value, or a deferred call, copies a receiver that it reaches by a pointer at once; on a type parameter, only when it runs. */
function copiesReceiverEarly(expr: SelectorExpr, base: Type): boolean {
  const { parent, x, sel, promoted } = expr;
  const isCalled = parent?.kind === "CallExpr" && parent.fun === expr;
  if (isCalled && parent.parent?.kind !== "DeferStmt" && parent.parent?.kind !== "GoStmt") return false;
  return (
    (x.type.kind === "pointer" || !!promoted) &&
    !isInterface(base) &&
    methodsOf(base).some(({ name }) => name === sel.name)
  );
}

export function evaluateSelector(flow: Flow, expr: SelectorExpr): Slot {
  const { x, sel, selects, promoted } = expr;
  const declared = flow.slotOfObject(sel.obj);
  if (selects === "methodExpr") {
    const why = `the method expression ${sel.name} sets it`;
    declared?.fix(expr, why);
    return flow.foreign(expr.type, expr, why);
  }
  const owner = evaluate(flow, x);
  const base = owner.type.kind === "pointer" ? owner.type.elem : owner.type;
  if (base.kind === "named" && base.typeArgs.length > 0 && sel.obj && !promoted)
    return memberOfInstance(flow, pointee(flow, owner, expr), expr, sel.obj.type);

  const instance = promoted && declared ? embeddedInstance(flow, owner, expr) : undefined;
  if (instance && sel.obj) return memberOfInstance(flow, instance, expr, sel.obj.type);

  if (base.kind === "struct" && !promoted) {
    const fields = flow.structure(pointee(flow, owner, expr), expr).parts;
    const field = fields[base.fields.findIndex(({ name }) => name === sel.name)];
    if (field) return field;
  }
  if (!declared && selects === "method" && methodsOf(owner.type).some(({ name }) => name === sel.name)) {
    if (copiesReceiverEarly(expr, base))
      owner.fix(expr, `${sel.name} runs later, and would copy its receiver only then`);
    return methodSlot(flow, owner, sel.name, expr.type, expr);
  }
  const why = selects === "method" ? `its method ${sel.name} needs a pointer` : `its field ${sel.name} is used`;
  owner.fix(expr, why);
  const sets =
    selects === "method" ? `the method ${sel.name} works with that type alone` : `the field ${sel.name} has that type`;
  return declared ?? flow.foreign(expr.type, expr, sets);
}
