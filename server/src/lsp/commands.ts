/** The requests behind the palette's commands that work on one document. */
import type { HelperItem, Result } from "../engine/api";
import type { Snapshot } from "./documents";
import { Offers } from "./offers";
import type { Answer } from "./protocol";
import type { Session } from "./session";
import { outdated, refuse, staleness, toSnippetWorkspaceEdit, toWorkspaceEdit } from "./workspace-edit";

export function toAnswer<T>({ documents }: Session, result: Result<T>): Answer<T> {
  if (result.ok) return result;
  const { reason, at } = result.refusal;
  const place = at && { uri: documents.uriOf(at.path), range: { start: at.position, end: at.position } };
  return { ok: false, refusal: { reason, at: place } };
}

export function serveCommands(session: Session): void {
  const { documents, engine } = session;
  const helpers = new Offers<{ helper: HelperItem; origin: Snapshot }>(1);

  function requireOpen(uri: string): Snapshot {
    const origin = documents.snapshot(uri);
    if (!origin) throw new Error("This command works in an open .go file.");
    return origin;
  }

  session.onRequest("genericize/listHelpers", async ({ uri, range }, signal) => {
    const origin = requireOpen(uri);
    const found = await engine.helpersFor(origin.path, range, signal);
    if (!found.ok) return toAnswer(session, found);
    const remember = helpers.begin();
    const value = found.value.map((helper) => {
      const { label, detail, documentation, edit } = helper;
      return { id: remember({ helper, origin }), label, detail, documentation, call: edit.plain };
    });
    return toAnswer(session, { ok: true, value });
  });

  session.onRequest("genericize/insertHelper", async (reference, signal) => {
    const offer = helpers.find(reference);
    if (!offer) return toAnswer(session, refuse("This list of helpers has expired. Try again."));
    const verified = await offer.helper.verify(signal);
    return toAnswer(session, verified.ok ? toSnippetWorkspaceEdit(session, offer.origin, verified.value) : verified);
  });

  session.onRequest("genericize/offer", async ({ textDocument, position }) => {
    const { path } = requireOpen(textDocument.uri);
    return toAnswer(session, await engine.offerGenericize(path, position.line, position.character));
  });

  session.onRequest("genericize/genericize", async ({ textDocument, position, version, name, choices }, signal) => {
    const origin = requireOpen(textDocument.uri);
    if (documents.at(origin.path)?.version !== version) return toAnswer(session, outdated(origin.path));
    const result = await engine.genericize(origin.path, position.line, position.character, { name, choices, signal });
    if (!result.ok) return toAnswer(session, result);
    const { files, notes } = result.value;
    const preview = { title: "Genericize helper", notes };
    return toAnswer(session, staleness(session, origin) ?? toWorkspaceEdit(session, files, preview));
  });
}
