import type { HelperUse } from "../choice";
import type { Arguments } from "./arguments";
import type { Subject } from "./collection";

/** How one name that the user can ask for is carried out on a collection. */
export interface Plan {
  /** The helpers that would do, best first. */
  uses: HelperUse[];
  /** All of the call's arguments. By default, the collection alone. */
  args?(write: Arguments): string[];
  /** What the user should know, as Markdown. */
  caveat?: string;
  /** The field that alone decides whether elements are equal. */
  by?: string;
}

/** Undefined where the helper doesn't fit the collection. */
export type Recipe = (subject: Subject) => Plan | undefined;
