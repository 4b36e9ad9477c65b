/** The class of what a name denotes. */
import type { Expr, Ident, Node } from "../../go/syntax";
import { textOf } from "../../go/tree";
import type { Flow } from "./flow";
import { argumentFor, requireConstraint } from "./requirements";
import { Slot, type Use } from "./slot";

/** A helper's classes anew, so that two calls of it don't tie their arguments together. */
function copy(slot: Slot, copies: Map<Slot, Slot>): Slot {
  const known = copies.get(slot.root);
  if (known) return known;
  const fresh = new Slot(
    slot.type,
    slot.parts.map((part) => copy(part, copies)),
  );
  copies.set(slot.root, fresh);
  // A chain of helpers that each call the next twice would double the uses at every step.
  const seen = new Map<Use["kind"], Set<Node>>();
  for (const use of slot.uses) {
    const nodes = seen.get(use.kind) ?? new Set();
    if (nodes.has(use.node) || (use.kind === "fixed" && nodes.size > 0)) continue;
    seen.set(use.kind, nodes.add(use.node));
    const own = use.kind === "method" ? { ...use, signature: copy(use.signature, copies) } : use;
    fresh.add({ ...own, borrowed: true });
  }
  return fresh;
}

function instantiateHelper(flow: Flow, name: Ident): Slot | undefined {
  const helper = name.obj && flow.helpers?.(name.obj);
  if (!helper) return undefined;
  const { decl, signature, shared } = helper;
  const copies = new Map(shared ? signature.tree.map((slot) => [slot, slot]) : []);
  const here = copy(signature, copies);
  flow.helperUses.push({ name, decl, instances: [...copies] });
  return here;
}

/** `expr` is the name with its package, if it has one. `written` are its explicit type arguments. */
export function evaluateName(flow: Flow, name: Ident, expr: Expr, written: Expr[] = []): Slot {
  const { obj, typeArgs } = name;
  const why = obj?.kind === "func" ? `${textOf(expr)} works with that type alone` : `${textOf(expr)} has that type`;
  if (obj?.type.kind === "func" && typeArgs) {
    const { typeParams } = obj.type;
    const args = typeArgs.map((type, i) => (written[i] ? flow.annotate(written[i]) : flow.fresh(type, expr)));
    requireConstraint(flow, typeParams, args, expr);
    return flow.foreign(obj.type, expr, why, argumentFor(typeParams, args));
  }
  return (obj && flow.objects.get(obj)) ?? instantiateHelper(flow, name) ?? flow.foreign(expr.type, expr, why);
}
