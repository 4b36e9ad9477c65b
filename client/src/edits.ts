import { Range, SnippetString, SnippetTextEdit, TextEdit, Uri, window, workspace, WorkspaceEdit } from "vscode";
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
 * verified, so its parts must start ticked. A request to create a file that exists does nothing, and isn't listed.
 */
function requestPreview(edit: WorkspaceEdit, label: string): void {
  edit.createFile(Uri.file(__filename), { ignoreIfExists: true }, { label, needsConfirmation: true });
}

/** Converts an edit that is about to be applied, and shows its notes, for which the preview has no room. */
export function prepareEdit({ documentChanges = [], changeAnnotations = {} }: lsp.WorkspaceEdit): WorkspaceEdit {
  const result = new WorkspaceEdit();
  for (const change of documentChanges) {
    if (lsp.CreateFile.is(change)) result.createFile(Uri.parse(change.uri));
    else if ("textDocument" in change) result.set(Uri.parse(change.textDocument.uri), toTextEdits(change.edits));
  }
  for (const { label, description, needsConfirmation } of Object.values(changeAnnotations)) {
    if (needsConfirmation) requestPreview(result, label);
    // A message with a button opens expanded, so that all of its text shows.
    if (description) void window.showInformationMessage(description.replaceAll("\n", " "), "OK");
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
  await workspace.applyEdit(prepareEdit(edit), { isRefactoring: edit.changeAnnotations !== undefined });
}
