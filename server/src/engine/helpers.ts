/** The lists of helpers for an expression: completion and the palette. */
import type { Context } from "../edits/feature";
import { whyReadOnly, type TypedFile } from "../go/program";
import { Refusal } from "../go/refusal";
import { point, type Source } from "../go/source";
import type { CallSite } from "../helpers/choice";
import { postfixRequest, postfixSuggestions } from "../helpers/insert/completion";
import { selectionSuggestions } from "../helpers/insert/selection";
import type { Suggestion } from "../helpers/insert/suggestion";
import { ownHelpersOf } from "../idioms/own-helpers";
import { loadAround } from "./actions";
import type { HelperItem, Position, Range, Result } from "./api";
import { HELPER_ACTIONS } from "./features";
import { toResult, toSnippetEdit, toSpan } from "./results";

function siteIn(file: TypedFile, at: number, { preferences }: Context): CallSite {
  return { file, at, own: ownHelpersOf(file.pkg), helperFile: preferences.helperFile };
}

function toItem(suggestion: Suggestion, source: Source, { snapshot }: Context): HelperItem {
  return {
    ...suggestion,
    edit: toSnippetEdit(source, suggestion.edit),
    verify: async (signal) =>
      toResult(await suggestion.verify(snapshot.until(signal)), (edit) => toSnippetEdit(source, edit)),
  };
}

export async function findCompletions(path: string, position: Position, context: Context): Promise<HelperItem[]> {
  const source = await context.snapshot.read(path);
  const request = postfixRequest(source, source.offsetAt(position));
  if (!request) return [];
  const snapshot = context.snapshot.with([[path, request.probe]]);
  const file = await loadAround(path, point(request.dot), { ...context, snapshot }, [HELPER_ACTIONS]);
  if (!file || whyReadOnly(file)) return [];
  return postfixSuggestions(request, siteIn(file, request.dot, context)).map((each) => toItem(each, source, context));
}

export async function findHelpers(path: string, range: Range, context: Context): Promise<Result<HelperItem[]>> {
  const span = toSpan(await context.snapshot.read(path), range);
  const file = await loadAround(path, span, context, [HELPER_ACTIONS]);
  const obstacle = file ? whyReadOnly(file) : "can't be analysed";
  if (!file || obstacle) return toResult(new Refusal(`This file ${obstacle}.`), () => []);
  return toResult(selectionSuggestions(span, siteIn(file, span.start, context)), (suggestions) =>
    suggestions.map((each) => toItem(each, file.source, context)),
  );
}
