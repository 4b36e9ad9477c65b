import type { Helper } from "../helper";
import * as exact from "./exact";
import * as maps from "./maps";
import * as search from "./search";
import * as slices from "./slices";

/** Every helper that may be written into a user's package. */
export const CATALOGUE: Helper[] = [search, slices, maps, exact].flatMap((group) => Object.values(group));
