import { containedAsync } from "../edits/contained";
import type { Context, Feature, Notice } from "../edits/feature";
import { hasSyntaxErrors, importsOnly, whyReadOnly, type GoPackage, type Selector } from "../go/program";
import { join } from "node:path";
import type { Finding, Target } from "./api";
import { FEATURES } from "./features";
import { isIgnored } from "./ignore";
import { toRange } from "./results";

export const RULES = [...new Set(FEATURES.flatMap((feature) => feature.rules))];

const lacksTests = (files?: string[]): boolean => files?.every((path) => !path.endsWith("_test.go")) ?? false;

/** What the features need beside the declarations in question, and the file that receives helpers. */
export function companionsFor(features: Feature[], { dir, files }: Target, { preferences }: Context): Selector[] {
  const noTests = lacksTests(files);
  const home = preferences.helperFile ? [importsOnly([join(dir, preferences.helperFile)])] : [];
  return [...features.flatMap((feature) => feature.companions).map((each) => ({ ...each, noTests })), ...home];
}

export interface Search {
  isOn(rule: string): boolean;
  compileErrors: boolean;
  /** Also the fixes that change behaviour. */
  unsafe: boolean;
}

/** The notices of a package or of some of its files, in source order. */
export async function findNotices(
  { dir, files }: Target,
  search: Search,
  context: Context,
): Promise<{ pkg: GoPackage; notices: Notice[] }> {
  const features = FEATURES.filter(
    (feature) =>
      (search.compileErrors || !feature.compileErrors) &&
      (search.unsafe || !feature.unsafeOnly) &&
      feature.rules.some((rule) => search.isOn(rule.name)),
  );
  const select = [
    ...features.flatMap((feature) => feature.subjects.map((subject) => ({ ...subject, files }))),
    ...features
      .flatMap((feature) => feature.noticeCompanions ?? [])
      .map((each) => ({ ...each, noTests: lacksTests(files) })),
    ...companionsFor(features, { dir, files }, context),
  ];
  const pkg = await context.snapshot.load({ dir, select });
  const subjects = pkg.typedFiles.filter(
    (file) => (files ? files.includes(file.path) : file.active) && !whyReadOnly(file),
  );
  const parsed = subjects.filter((file) => !hasSyntaxErrors(file));
  const names = RULES.map((rule) => rule.name);
  const notices: Notice[] = [];
  for (const feature of features) {
    const own = feature.compileErrors ? subjects : parsed;
    for (const notice of await containedAsync(context.log, () => feature.notices(pkg, own, context))) {
      const { file, span, rule, fix } = notice;
      const places = fix && "extent" in fix ? [span, fix.extent] : [span];
      if (own.includes(file) && search.isOn(rule) && !isIgnored(file, places, rule, names)) notices.push(notice);
    }
  }
  notices.sort((a, b) => (a.file === b.file ? a.span.start - b.span.start : a.file.path < b.file.path ? -1 : 1));
  return { pkg, notices };
}

export function toFinding(notice: Notice): Finding {
  const { file, span, rule, message, fix, unsafe, compileError = false, knownToGopls = false } = notice;
  const fixable = fix !== undefined && !unsafe;
  return { path: file.path, range: toRange(file.source, span), rule, message, fixable, compileError, knownToGopls };
}
