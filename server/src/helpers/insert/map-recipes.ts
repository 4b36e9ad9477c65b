/** What can be asked of a map. */
import { isOrdered } from "../../go/type-queries";
import * as maps from "../catalogue/maps";
import type { Helper } from "../helper";
import type { Subject } from "./collection";
import { canWrite } from "./comparison";
import type { Plan, Recipe } from "./plan";

function onMap(helpers: Helper[], { type, key, elem }: Subject): Plan | undefined {
  return key && { uses: helpers.map((helper) => ({ helper, bindings: { M: type, K: key, V: elem } })) };
}

export const keys: Recipe = (subject) => onMap([maps.keys], subject);
export const values: Recipe = (subject) => onMap([maps.values], subject);

export const sortedKeys: Recipe = (subject) =>
  subject.key && isOrdered(subject.key) ? onMap([maps.sortedKeys, maps.sortedKeysBeforeCmp], subject) : undefined;

export const filterMap: Recipe = (subject) => {
  const { key, elem, site, text } = subject;
  const plan = onMap([maps.filterMap], subject);
  if (!plan || !key || !canWrite(key, site) || !canWrite(elem, site)) return undefined;
  return { ...plan, args: (write) => [text, write.entryPredicate(key, elem, write.placeholder("true"))] };
};
