import type { Feature } from "../edits/feature";
import { helperActions } from "../helpers/insert/selection";
import { ownHelpersOf } from "../idioms/own-helpers";
import { repairs } from "../repairs";

export const HELPER_ACTIONS = helperActions(ownHelpersOf);

export const FEATURES: Feature[] = [repairs, HELPER_ACTIONS];
