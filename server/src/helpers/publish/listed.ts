import { isIdentifier } from "../../edits/names";
import { sortedKeysBeforeCmp } from "../catalogue/maps";
import type { Helper } from "../helper";

/** Each helper once, by name. */
export function listed(helpers: Helper[]): Helper[] {
  return helpers.filter((helper) => helper !== sortedKeysBeforeCmp).sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const goName = ({ name, otherNames }: Helper): string => [name, ...otherNames].find(isIdentifier) ?? name;
