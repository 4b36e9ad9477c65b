import { basename } from "node:path";
import {
  CreateFile,
  type SnippetTextEdit,
  type TextDocumentEdit,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { FileEdit, Refusal, Result, SnippetEdit } from "../engine/api";
import type { Snapshot } from "./documents";
import type { Session } from "./session";

/** Asks the client to show the edit before it applies it. */
export interface Preview {
  title: string;
  notes: string[];
}

const ANNOTATION = "genericize";

export const refuse = (reason: string): Result<never> => ({ ok: false, refusal: { reason } });

export const outdated = (path: string): Result<never> =>
  refuse(`${basename(path)} has changed since this edit was offered. Try again.`);

export function staleness({ documents }: Session, origin: Snapshot): Result<never> | undefined {
  const changed = documents.changedSince(origin);
  return changed === undefined ? undefined : outdated(changed);
}

export function explain({ reason, at }: Refusal): string {
  return at ? `${reason} (${basename(at.path)}:${at.position.line + 1})` : reason;
}

/** Why the client can't be given these edits now, if it can't. */
export function obstacleTo({ documents, abilities }: Session, files: FileEdit[]): Result<never> | undefined {
  for (const { path, before } of files) {
    const name = basename(path);
    if (!documents.isReachable(path)) return refuse(`This edit also needs ${name}. Save the buffer in a folder first.`);
    if (documents.textOf(path) !== before) return outdated(path);
    if (before === undefined && !abilities.createFiles) {
      return refuse(`This edit needs a new file, ${name}, and the editor can't create one. Create it first.`);
    }
  }
  return undefined;
}

function documentEdit({ documents }: Session, path: string, edits: TextDocumentEdit["edits"]): TextDocumentEdit {
  return { textDocument: { uri: documents.uriOf(path), version: documents.at(path)?.version ?? null }, edits };
}

function documentChanges(
  session: Session,
  files: FileEdit[],
  annotationId?: string,
): (CreateFile | TextDocumentEdit)[] {
  const annotate = (edit: TextEdit): TextEdit => ({ ...edit, ...(annotationId && { annotationId }) });
  return files.flatMap(({ path, before, edits }) => [
    ...(before === undefined ? [CreateFile.create(session.documents.uriOf(path), undefined, annotationId)] : []),
    documentEdit(session, path, edits.map(annotate)),
  ]);
}

/** A preview has a row for each edit, with its line as it would be after that edit alone. */
function joinedByLine(file: FileEdit): FileEdit {
  const document = TextDocument.create(file.path, "go", 0, file.before ?? "");
  const edits: TextEdit[] = [];
  for (const { range, newText } of file.edits) {
    const last = edits.at(-1);
    if (last?.range.end.line === range.start.line) {
      last.newText += document.getText({ start: last.range.end, end: range.start }) + newText;
      last.range = { start: last.range.start, end: range.end };
    } else edits.push({ range, newText });
  }
  return { ...file, edits };
}

/** The edit in the richest form that the client knows. It is refused if any file has changed since it was made. */
export function toWorkspaceEdit(session: Session, files: FileEdit[], preview?: Preview): Result<WorkspaceEdit> {
  const obstacle = obstacleTo(session, files);
  if (obstacle) return obstacle;

  if (!session.abilities.versionedEdits) {
    const changes = Object.fromEntries(files.map(({ path, edits }) => [session.documents.uriOf(path), edits]));
    return { ok: true, value: { changes } };
  }
  if (!preview || !session.abilities.annotations) {
    return { ok: true, value: { documentChanges: documentChanges(session, files) } };
  }
  const annotation = { label: preview.title, description: preview.notes.join("\n"), needsConfirmation: true };
  const changes = documentChanges(session, files.map(joinedByLine), ANNOTATION);
  return { ok: true, value: { documentChanges: changes, changeAnnotations: { [ANNOTATION]: annotation } } };
}

/** A call and its support, with placeholders where the client can fill them. */
export function toSnippetWorkspaceEdit(session: Session, origin: Snapshot, edit: SnippetEdit): Result<WorkspaceEdit> {
  const obstacle = staleness(session, origin) ?? obstacleTo(session, edit.support);
  if (obstacle) return obstacle;

  const { range, snippet, plain, support } = edit;
  // Without a final tab stop, the cursor would end after the file's last edit, which is the helper.
  const value = snippet.endsWith("$0") ? snippet : `${snippet}$0`;
  const call: TextEdit | SnippetTextEdit = session.abilities.snippetEdits
    ? { range, snippet: { kind: "snippet", value } }
    : { range, newText: plain };
  const here = support.find(({ path }) => path === origin.path)?.edits ?? [];
  const elsewhere = support.filter(({ path }) => path !== origin.path);
  const changes = [...documentChanges(session, elsewhere), documentEdit(session, origin.path, [...here, call])];
  return { ok: true, value: { documentChanges: changes } };
}
