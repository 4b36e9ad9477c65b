/** The classes of a function's signature, and which of them an expert would make type parameters. */
import { refuse, Refusal } from "../../go/refusal";
import { encloses, point } from "../../go/source";
import type { FuncDecl } from "../../go/syntax";
import { fieldsOf, isExpr, nodeAt } from "../../go/tree";
import { isBoolean, isEmptyInterface, isInteger, isInterface, underlying } from "../../go/type-queries";
import { constraintOf, isFree, isOpen, quote, refuseType } from "../constraints";
import type { Flow } from "../flow/flow";
import type { Slot } from "../flow/slot";

/** A function with its flow. */
export interface Analysed {
  decl: FuncDecl;
  flow: Flow;
  signature: Slot;
}

const kindOf = (slot: Slot): string => underlying(slot.type).kind;
const holdsElements = (slot: Slot): boolean =>
  ["slice", "array", "map", "chan"].includes(kindOf(slot)) ||
  (slot.type.kind === "named" && slot.type.typeArgs.length > 0);
const unique = (slots: Slot[]): Slot[] => [...new Set(slots)];

export function paramsOf({ signature }: Analysed): Slot[] {
  return signature.parts.slice(0, signature.type.kind === "func" ? signature.type.params.length : 0);
}

export const resultsOf = (fn: Analysed): Slot[] => fn.signature.parts.slice(paramsOf(fn).length);

const elementsOf = ({ signature }: Analysed): Slot[] =>
  signature.tree.filter(holdsElements).flatMap((slot) => slot.parts.flatMap((part) => part.tree));

/** The outermost classes whose structure doesn't matter, free or not. A collection is never one, unless it is an element. */
export function leavesOf(fn: Analysed, slots = fn.signature.parts): Slot[] {
  const elements = elementsOf(fn);
  const descend = (slot: Slot): Slot[] => {
    const isContainer = (holdsElements(slot) || kindOf(slot) === "func") && !elements.includes(slot);
    return slot.parts.length === 0 || (isOpen(slot) && !isContainer) ? [slot] : slot.parts.flatMap(descend);
  };
  return unique(slots.flatMap(descend));
}

/** The named slice, map and function types of the signature that lie above its leaves. */
export function namedCollectionsOf(fn: Analysed): Slot[] {
  const leaves = leavesOf(fn);
  const descend = (slot: Slot): Slot[] =>
    leaves.includes(slot)
      ? []
      : [...(fn.flow.isOpened(slot.type) && isFree(slot) ? [slot] : []), ...slot.parts.flatMap(descend)];
  return unique(fn.signature.parts.flatMap(descend));
}

/** Why the class can't be a type parameter, or would be a pointless one. */
export function objectionTo(fn: Analysed, slot: Slot): Refusal | undefined {
  const constraint = constraintOf(slot);
  if (constraint instanceof Refusal) return constraint;
  const { terms, narrowedBy, core } = constraint;
  const [shape] = slot.usesOf("shape");
  if (core && shape) return refuseType(slot.type, `${quote(shape.node)} depends on its structure`, shape.node);
  // A caller can convert one value to string, but not a slice's elements.
  if (terms?.length === 1 && narrowedBy && !elementsOf(fn).includes(slot))
    return refuseType(slot.type, `${quote(narrowedBy.node)} works with that type alone`, narrowedBy.node);
  return undefined;
}

/** An int that is counted with, such as a limit or the result of a comparison function. */
const isCounter = (slot: Slot): boolean =>
  slot.has("index") ||
  (isInteger(slot.type) && slot.has("constant")) ||
  (slot.usesOf("zero").some(({ node }) => node.parent?.kind === "BinaryExpr" || slot.has("operator")) &&
    isInteger(slot.type));

/** Flags, errors, contexts and loggers are no function's data. */
function isPlumbing(slot: Slot): boolean {
  const base = slot.type.kind === "pointer" ? slot.type.elem : slot.type;
  return isBoolean(slot.type) || isInterface(slot.type) || (base.kind === "named" && base.pkg === "testing");
}

/** The classes in order of their claim to be the function's subject. Only the first rank that has any is considered. */
function ranksOf(fn: Analysed): Slot[][] {
  const [elements, given] = [elementsOf(fn), leavesOf(fn, paramsOf(fn))];
  const returned = leavesOf(fn, resultsOf(fn));
  const data = given.filter((slot) => !slot.has("index") && !isPlumbing(slot));
  const isUntypedData = (slot: Slot): boolean => isEmptyInterface(slot.type) || slot.has("inspected");
  const givenElements = given.filter((slot) => elements.includes(slot) && !slot.has("index"));
  return [
    givenElements.filter((slot) => !isUntypedData(slot)),
    data.filter((slot) => returned.includes(slot)),
    data,
    givenElements,
    returned.filter((slot) => elements.includes(slot) && !slot.has("index")),
    given,
  ];
}

/** Values that pass through the function beside its subject: an accumulator, a key, what a callback makes. */
function companionsOf(fn: Analysed): Slot[] {
  const occurrences = fn.signature.parts.flatMap((slot) => slot.tree);
  const made = paramsOf(fn).flatMap((slot) => (kindOf(slot) === "func" ? slot.parts.slice(-1) : []));
  return leavesOf(fn, paramsOf(fn)).filter(
    (slot) =>
      !isPlumbing(slot) &&
      (!isCounter(slot) || (made.includes(slot) && isSummed(slot))) &&
      (occurrences.filter((each) => each === slot).length > 1 ||
        (made.includes(slot) && slot.has("equality", "operator"))),
  );
}

const isSummed = (slot: Slot): boolean => !slot.has("constant") && slot.usesOf("operator").some(({ op }) => op === "+");

export interface Picks {
  slots: Slot[];
  /** Why other classes that might have been expected stay. */
  passedOver: Refusal[];
}

function pickFrom(fn: Analysed, wanted: Slot[]): Picks | Refusal {
  const slots = wanted.filter((slot) => !objectionTo(fn, slot));
  const passedOver = wanted.flatMap((slot) => objectionTo(fn, slot) ?? []);
  const nothing = refuse(`${fn.decl.name.name} takes no value whose type could become a type parameter.`, fn.decl.name);
  return slots.length > 0 ? { slots, passedOver } : (passedOver[0] ?? nothing);
}

export function defaultPicks(fn: Analysed): Picks | Refusal {
  const ranks = ranksOf(fn);
  const rank = ranks.find((each) => each.length > 0) ?? [];
  const picks = pickFrom(fn, rank === ranks.at(-1) ? rank.filter((slot) => objectionTo(fn, slot)) : rank);
  if (picks instanceof Refusal) return picks;
  const companions = companionsOf(fn).filter((slot) => !objectionTo(fn, slot));
  const slots = leavesOf(fn).filter((slot) => picks.slots.includes(slot) || companions.includes(slot));
  // The bool of a set is not something that anyone expects to vary.
  return { slots, passedOver: rank.flatMap((slot) => (isBoolean(slot.type) ? [] : (objectionTo(fn, slot) ?? []))) };
}

/** The classes of the parameter or result at the offset, or of the part of its type there; undefined for any other place. */
export function picksAt(fn: Analysed, offset: number): Picks | Refusal | undefined {
  const { params, results } = fn.decl.typeExpr;
  const fields = [...fieldsOf(params), ...fieldsOf(results)];
  const isAtName = fields.findIndex(({ name }) => name && encloses(name, point(offset)));
  const index = isAtName >= 0 ? isAtName : fields.findLastIndex(({ typeExpr }) => encloses(typeExpr, point(offset)));
  const whole = fn.signature.parts[index];
  if (!whole) return undefined;
  const node = isAtName < 0 ? nodeAt(fn.decl.file, point(offset)) : undefined;
  const part = node && isExpr(node) ? fn.flow.slotOf(node) : undefined;
  const leaves = leavesOf(fn, [whole]);
  const wanted = leaves.filter((leaf) => part && (part.tree.includes(leaf) || leaf.tree.includes(part)));
  const picks = pickFrom(fn, wanted.length > 0 ? wanted : leaves);
  return picks instanceof Refusal ? picks : { ...picks, passedOver: [] };
}
