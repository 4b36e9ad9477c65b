import { dirname } from "node:path";
import { containedAsync } from "../edits/contained";
import type { Context, Offer } from "../edits/feature";
import { whyReadOnly, type TypedFile } from "../go/program";
import type { Span } from "../go/source";
import type { Action, ActionOptions, Range } from "./api";
import { FEATURES } from "./features";
import { companionsFor } from "./notices";
import { toEdit, toRange, toResult, toSnippetEdit, toSpan } from "./results";

/** The file with the declarations that the span touches, and the features' companions in its package. */
export async function loadAround(
  path: string,
  span: Span,
  context: Context,
  features = FEATURES,
): Promise<TypedFile | undefined> {
  const dir = dirname(path);
  const pkg = await context.snapshot.load({
    dir,
    select: [{ files: [path], span }, ...companionsFor(features, { dir, files: [path] }, context)],
  });
  return pkg.typedFiles.find((file) => file.path === path);
}

function toAction(offer: Offer, { source }: TypedFile, { snapshot }: Context): Action {
  const { title, kind, preferred = false, fixes, disabled } = offer;
  const action: Action = {
    title,
    kind,
    preferred,
    disabled,
    fixes: fixes && { rule: fixes.rule, range: toRange(source, fixes.span) },
    resolve: async (signal) => toResult(await offer.build(snapshot.until(signal)), toEdit),
  };
  const buildSnippet = offer.buildSnippet?.bind(offer);
  if (buildSnippet) {
    action.resolveSnippet = async (signal) =>
      toResult(await buildSnippet(snapshot.until(signal)), (change) => toSnippetEdit(source, change));
  }
  return action;
}

export async function findActions(
  path: string,
  range: Range,
  options: ActionOptions,
  context: Context,
): Promise<Action[]> {
  const span = toSpan(await context.snapshot.read(path), range);
  const file = await loadAround(path, span, context);
  if (!file || (whyReadOnly(file) && !options.invoked)) return [];

  const wants = (kind: string): boolean =>
    options.only?.some((only) => only === "" || `${kind}.`.startsWith(`${only}.`)) ?? true;
  const request = { ...context, file, span, invoked: options.invoked, wants };
  const offers: Offer[] = [];
  for (const feature of FEATURES) offers.push(...(await containedAsync(context.log, () => feature.offers(request))));
  const readOnly = whyReadOnly(file);
  return offers
    .filter((offer) => wants(offer.kind))
    .map((offer) => toAction(readOnly ? { ...offer, disabled: `This file ${readOnly}.` } : offer, file, context));
}
