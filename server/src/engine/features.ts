import type { Feature } from "../edits/feature";
import { repairs } from "../repairs";

export const FEATURES: Feature[] = [repairs];
