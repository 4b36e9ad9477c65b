/** What can be asked of a slice without comparing its elements. */
import { asSlice, equalityOf, isEmptyInterface, isInterface } from "../../go/type-queries";
import { identical, implementsInterface } from "../../go/type-relations";
import { ANY, basic, type Type } from "../../go/types";
import * as edit from "../catalogue/edit";
import * as interfaces from "../catalogue/interfaces";
import * as search from "../catalogue/search";
import * as slices from "../catalogue/slices";
import type { Bindings, Helper } from "../helper";
import type { Arguments } from "./arguments";
import type { Subject } from "./collection";
import { canWrite, isBytes, keyField } from "./comparison";
import type { Plan, Recipe } from "./plan";
import { expectedType, replacedBy } from "./surroundings";

/** A part of an element, as a function literal would return it. */
interface Projection {
  type: Type;
  of(write: Arguments, element: string): string;
}

/** The helper on the slice, followed by more arguments. */
export function onSlice(helper: Helper, subject: Subject, more: Plan["args"] = () => [], others: Bindings = {}): Plan {
  const bindings = { S: subject.type, E: subject.elem, ...others };
  return { uses: [{ helper, bindings }], args: (write) => [subject.text, ...more(write)] };
}

const withPredicate =
  (helper: Helper, preset: string): Recipe =>
  (subject) =>
    canWrite(subject.elem, subject.site)
      ? onSlice(helper, subject, (write) => [write.predicate(subject.elem, () => write.placeholder(preset))])
      : undefined;

/** The helper with a function of each element, whose result has the type parameter `letter`. */
function withProjection(helper: Helper, letter: string, subject: Subject, { type, of }: Projection): Plan | undefined {
  if (!canWrite(subject.elem, subject.site)) return undefined;
  const closure = (write: Arguments): string =>
    write.ofElement(subject.elem, (element) => ({ value: of(write, element), result: write.editableType(type) }));
  return onSlice(helper, subject, (write) => [closure(write)], { [letter]: type });
}

function likelyField({ elem, site }: Subject): Projection | undefined {
  const field = keyField(elem, site);
  return field && { type: field.type, of: (write, element) => `${element}.${write.placeholder(field.name)}` };
}

const itself = (type: Type): Projection => ({ type, of: (write, element) => write.placeholder(element) });

function likelyKey(subject: Subject): Projection {
  const { elem } = subject;
  const field = likelyField(subject);
  if (field) return field;
  if (equalityOf(elem) !== "none") return itself(elem);
  return {
    type: basic("string"),
    of: (write, element) =>
      `${isBytes(elem) ? "string" : write.qualified("fmt", "Sprint")}(${write.placeholder(element)})`,
  };
}

/** The element type of the slice that the call's result is assigned to. */
function wantedElement({ expr }: Subject): Type | undefined {
  const expected = expectedType(replacedBy(expr));
  return expected && asSlice(expected)?.elem;
}

export const dedupBy: Recipe = (subject) => withProjection(slices.dedupBy, "K", subject, likelyKey(subject));
export const map: Recipe = (subject) =>
  withProjection(slices.map, "R", subject, likelyField(subject) ?? itself(subject.elem));
export const containsFunc = withPredicate(search.containsFunc, "true");
export const removeFunc = withPredicate(edit.removeFunc, "false");
export const filter = withPredicate(slices.filter, "true");
export const removeAt: Recipe = (subject) => onSlice(edit.removeAt, subject, (write) => [write.index()]);
export const first: Recipe = (subject) => onSlice(search.first, subject, (write) => [write.value(subject.elem)]);

export const splice: Recipe = (subject) =>
  onSlice(edit.splice, subject, (write) => [write.index(), write.placeholder("0"), write.value(subject.elem)]);

export const concat: Recipe = (subject) => ({
  ...onSlice(edit.concat, subject),
  args: (write) => [`${subject.text}, ${write.value(subject.type)}`],
});

export const convert: Recipe = (subject) => {
  const { elem } = subject;
  if (isEmptyInterface(elem)) return undefined;
  const wanted = wantedElement(subject);
  const fits = wanted && isInterface(wanted) && implementsInterface(elem, wanted) && !identical(elem, wanted);
  const caveat =
    "The compiler doesn't check that the elements implement the interface; the generic helper panics if they don't.";
  return { ...onSlice(interfaces.convert, subject, undefined, { I: fits ? wanted : ANY }), caveat };
};

export const ofType: Recipe = (subject) => {
  if (!identical(subject.elem, ANY)) return undefined;
  const wanted = wantedElement(subject);
  return onSlice(interfaces.ofType, subject, undefined, {
    T: wanted && !identical(wanted, ANY) ? wanted : basic("string"),
  });
};
