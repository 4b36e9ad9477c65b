import type { Feature } from "../edits/feature";

export const FEATURES: Feature[] = [];
