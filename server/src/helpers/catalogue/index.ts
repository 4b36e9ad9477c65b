import type { Helper } from "../helper";
import * as edit from "./edit";
import * as equality from "./equality";
import * as exact from "./exact";
import * as interfaces from "./interfaces";
import * as maps from "./maps";
import * as search from "./search";
import * as slices from "./slices";

/** Every helper that may be written into a user's package. */
export const CATALOGUE: Helper[] = [search, slices, edit, equality, interfaces, maps, exact].flatMap((group) =>
  Object.values(group),
);
