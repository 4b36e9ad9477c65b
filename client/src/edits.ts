import { Range, SnippetString, SnippetTextEdit, TextEdit, Uri, workspace, WorkspaceEdit } from "vscode";
import * as lsp from "vscode-languageclient/node";

export const toRange = ({ start, end }: lsp.Range): Range =>
  new Range(start.line, start.character, end.line, end.character);

export const fromRange = ({ start, end }: Range): lsp.Range =>
  lsp.Range.create(start.line, start.character, end.line, end.character);

/** Once one edit of a file is a snippet, VS Code re-indents all of them, unless each says not to. */
function toSnippetEdit(edit: lsp.TextEdit | lsp.SnippetTextEdit): SnippetTextEdit {
  const snippet =
    "snippet" in edit ? new SnippetString(edit.snippet.value) : new SnippetString().appendText(edit.newText);
  return Object.assign(new SnippetTextEdit(toRange(edit.range), snippet), { keepWhitespace: true });
}

function toTextEdits(edits: lsp.TextDocumentEdit["edits"]): (TextEdit | SnippetTextEdit)[] {
  const plain = edits.filter((edit) => "newText" in edit);
  if (plain.length < edits.length) return edits.map(toSnippetEdit);
  return plain.map((edit) => new TextEdit(toRange(edit.range), edit.newText));
}

/**
 * VS Code previews an edit when any part needs confirmation, and starts those parts unticked. Only the whole edit is
 * verified, so the real parts stay ticked, and empty edits ask for the preview and carry the notes.
 */
export function toEditorEdit({ documentChanges = [], changeAnnotations = {} }: lsp.WorkspaceEdit): WorkspaceEdit {
  const result = new WorkspaceEdit();
  const [annotation] = Object.values(changeAnnotations);
  const metadata = annotation && { label: annotation.label, needsConfirmation: false };
  for (const change of documentChanges) {
    if (lsp.CreateFile.is(change)) result.createFile(Uri.parse(change.uri), undefined, metadata);
    if (!("textDocument" in change)) continue;
    const entries = toTextEdits(change.edits).map((edit): [typeof edit, typeof metadata] => [edit, metadata]);
    result.set(Uri.parse(change.textDocument.uri), entries);
  }

  const anchor = documentChanges.find((change) => "textDocument" in change);
  if (annotation?.needsConfirmation && anchor) {
    const notes = annotation.description ? annotation.description.split("\n") : ["This edit compiles as a whole."];
    for (const label of notes) {
      result.replace(Uri.parse(anchor.textDocument.uri), new Range(0, 0, 0, 0), "", { label, needsConfirmation: true });
    }
  }
  return result;
}

/** Applies an edit as one undo step, unless a document has changed since the server made it. */
export async function applyEdit(edit: lsp.WorkspaceEdit): Promise<void> {
  for (const change of edit.documentChanges ?? []) {
    if (!("textDocument" in change) || change.textDocument.version === null) continue;
    const { uri, version } = change.textDocument;
    const document = workspace.textDocuments.find((open) => open.uri.toString() === uri);
    if (document && document.version !== version) {
      throw new Error(`${workspace.asRelativePath(document.uri)} has changed since this edit was made. Try again.`);
    }
  }
  await workspace.applyEdit(toEditorEdit(edit), { isRefactoring: edit.changeAnnotations !== undefined });
}
