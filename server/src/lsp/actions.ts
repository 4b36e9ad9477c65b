import { dirname } from "node:path";
import {
  CodeActionKind,
  CodeActionTriggerKind,
  MessageType,
  type CodeAction,
  type CodeActionParams,
  type Diagnostic,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Action, Result } from "../engine/api";
import { SOURCE, type Diagnostics } from "./diagnostics";
import type { Snapshot } from "./documents";
import { Offers } from "./offers";
import type { Session } from "./session";
import { explain, refuse, staleness, toSnippetWorkspaceEdit, toWorkspaceEdit } from "./workspace-edit";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.genericize`;
const GENERICIZE = `${CodeActionKind.RefactorRewrite}.genericize`;

export const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  CodeActionKind.RefactorRewrite,
  ...["dedup", "contains", "remove", "keys"].map((helper) => `${CodeActionKind.RefactorRewrite}.${helper}`),
  GENERICIZE,
  FIX_ALL,
];

interface Offer {
  action: Action;
  origin: Snapshot;
}

interface Resolved {
  edit: WorkspaceEdit;
  /** The notes that the edit itself couldn't carry to this client. */
  notes: string[];
}

const includesKind = (parent: string, kind: string): boolean =>
  parent === CodeActionKind.Empty || kind === parent || kind.startsWith(`${parent}.`);

function fixAllAction({ engine }: Session, path: string): Action {
  return {
    title: "Fix all collection loops in this file",
    kind: FIX_ALL,
    preferred: false,
    resolve: async (signal) => {
      const { edit } = await engine.fix({ dir: dirname(path), files: [path] }, { signal });
      // It runs on save, where a preview would stop the save.
      return edit.files.length > 0 ? { ok: true, value: { ...edit, notes: [] } } : refuse("There is nothing to fix.");
    },
  };
}

async function resolveOffer(
  session: Session,
  { action, origin }: Offer,
  signal: AbortSignal,
): Promise<Result<Resolved>> {
  const { abilities } = session;
  const stale = staleness(session, origin);
  if (stale) return stale;

  if (action.resolveSnippet && abilities.snippetEdits) {
    const snippet = await action.resolveSnippet(signal);
    const edit = snippet.ok ? toSnippetWorkspaceEdit(session, origin, snippet.value) : snippet;
    return edit.ok ? { ok: true, value: { edit: edit.value, notes: [] } } : edit;
  }

  const result = await action.resolve(signal);
  if (!result.ok) return result;
  const { files, notes } = result.value;
  const preview = notes.length > 0 || action.kind === GENERICIZE ? { title: action.title, notes } : undefined;
  const edit = staleness(session, origin) ?? toWorkspaceEdit(session, files, preview);
  return edit.ok ? { ok: true, value: { edit: edit.value, notes: abilities.annotations ? [] : notes } } : edit;
}

function describe({ title, kind, preferred, fixes, disabled }: Action, diagnostics: Diagnostic[]): CodeAction {
  const fixed = diagnostics.filter(
    ({ source, code, range }) =>
      source === SOURCE && code === fixes?.rule && range.start.line === fixes?.range.start.line,
  );
  return {
    title,
    kind,
    isPreferred: preferred,
    ...(fixed.length > 0 && { diagnostics: fixed }),
    ...(disabled !== undefined && { disabled: { reason: disabled } }),
  };
}

export function serveActions(session: Session, diagnostics: Diagnostics): void {
  const { connection, documents, engine } = session;
  const offers = new Offers<Offer>(8);

  async function withEdit(shown: CodeAction, offer: Offer, signal: AbortSignal): Promise<CodeAction> {
    const result = await resolveOffer(session, offer, signal);
    if (!result.ok) return { ...shown, isPreferred: false, disabled: { reason: explain(result.refusal) } };
    const { edit, notes } = result.value;
    return { ...shown, title: [shown.title, ...notes].join(" — "), edit };
  }

  async function list(params: CodeActionParams, invoked: boolean, signal: AbortSignal): Promise<CodeAction[]> {
    const { only, diagnostics: known = [] } = params.context;
    const origin = documents.snapshot(params.textDocument.uri);
    if (!origin) return [];

    const onlySource = only?.every((kind) => includesKind(CodeActionKind.Source, kind) && kind !== "");
    const actions = onlySource ? [] : await engine.actions(origin.path, params.range, { only, invoked, signal });
    const fixAll = fixAllAction(session, origin.path);
    const fixAllAsked = only?.some((kind) => includesKind(kind, FIX_ALL));
    const fixAllUseful = !only && diagnostics.hasFixes(origin.path) && actions.some((action) => action.fixes);

    const remember = offers.begin();
    const listed: CodeAction[] = [];
    for (const action of fixAllUseful ? [...actions, fixAll] : actions) {
      const shown = describe(action, known);
      if (shown.disabled) listed.push(shown);
      else if (session.abilities.lazyActions) listed.push({ ...shown, data: { id: remember({ action, origin }) } });
      else listed.push(await withEdit(shown, { action, origin }, signal));
    }
    if (fixAllAsked) {
      const resolved = await withEdit(describe(fixAll, []), { action: fixAll, origin }, signal);
      if (resolved.edit) listed.push(resolved);
    }
    if (session.abilities.disabledActions) return listed;

    const usable = listed.filter((action) => !action.disabled);
    const reason = listed[0]?.disabled?.reason;
    if (invoked && usable.length === 0 && reason) session.tell(MessageType.Info, reason);
    return usable;
  }

  connection.onCodeAction((params, token) =>
    params.context.triggerKind === CodeActionTriggerKind.Automatic
      ? session.answerQuietly(token, [], (signal) => list(params, false, signal))
      : session.answer(token, (signal) => list(params, true, signal)),
  );

  connection.onCodeActionResolve((shown, token) =>
    session.answer(token, async (signal) => {
      if (shown.edit || shown.disabled) return shown;
      const offer = offers.find(shown.data);
      const result = offer ? await resolveOffer(session, offer, signal) : refuse("This action has expired. Try again.");
      if (!result.ok) {
        // Editors apply nothing and say nothing for an action that resolves to no edit.
        session.tell(MessageType.Warning, explain(result.refusal));
        return { ...shown, disabled: { reason: explain(result.refusal) } };
      }
      if (result.value.notes.length > 0) session.tell(MessageType.Info, result.value.notes.join(" "));
      return { ...shown, edit: result.value.edit };
    }),
  );
}
