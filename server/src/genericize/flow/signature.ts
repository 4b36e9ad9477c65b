/** What a function's signature says of its classes where its body leaves them open. */
import type { FuncDecl } from "../../go/syntax";
import { fieldsOf, mentionsOf } from "../../go/tree";
import { isNumeric } from "../../go/type-queries";
import { identical } from "../../go/type-relations";
import type { Flow } from "./flow";
import type { Slot } from "./slot";

function elementsGiven(flow: Flow, { typeExpr }: FuncDecl): Slot[] {
  return fieldsOf(typeExpr.params)
    .flatMap(({ obj }) => flow.slotOfObject(obj) ?? [])
    .flatMap((slot) => (["slice", "map"].includes(slot.type.kind) ? slot.parts : []));
}

/** A callback that is never called says nothing of its parameters, so they follow the one element class of their type. */
function tieUnusedCallbacks(flow: Flow, decl: FuncDecl): void {
  for (const { obj } of fieldsOf(decl.typeExpr.params)) {
    const slot = flow.slotOfObject(obj);
    if (slot?.type.kind !== "func" || !obj || !decl.body || mentionsOf(obj, decl.body).length > 0) continue;
    for (const part of slot.parts.slice(0, slot.type.params.length)) {
      const [only, ...more] = new Set(elementsGiven(flow, decl).filter((each) => identical(each.type, part.type)));
      if (more.length === 0) only?.unify(part);
    }
  }
}

/** The numbers of `r, g, b uint8` are one type to their author, even if each is converted before they meet. */
function tieConvertedNumbers(flow: Flow, { typeExpr }: FuncDecl): void {
  for (const { names } of typeExpr.params.list) {
    const [first, ...others] = names
      .flatMap(({ obj }) => flow.slotOfObject(obj) ?? [])
      .filter((slot) => isNumeric(slot.type) && slot.has("terms") && !slot.has("fixed", "index"));
    for (const other of others) first?.unify(other);
  }
}

/** An element that is only used as an index is still data. One that is given a length or a loop's index is an int. */
function freeSubscripts(flow: Flow, decl: FuncDecl): void {
  for (const { uses } of elementsGiven(flow, decl)) {
    if (uses.some((use) => use.kind === "index" && !use.anyInteger)) continue;
    uses.forEach((use, i) => use.kind === "index" && (uses[i] = { ...use, kind: "subscript" }));
  }
}

export function readSignature(flow: Flow, decl: FuncDecl): void {
  tieUnusedCallbacks(flow, decl);
  tieConvertedNumbers(flow, decl);
  freeSubscripts(flow, decl);
}
