import {
  CancellationError,
  ProgressLocation,
  Uri,
  window,
  workspace,
  type CancellationToken,
  type TextEditor,
} from "vscode";
import type { Answer, Refused } from "../../server/src/lsp/protocol";
import { toRange } from "./edits";

async function showRefusal({ reason, at }: Refused): Promise<void> {
  if (!at) return void window.showWarningMessage(reason);
  const uri = Uri.parse(at.uri);
  const button = `Go to ${workspace.asRelativePath(uri)}:${at.range.start.line + 1}`;
  if (await window.showWarningMessage(reason, button)) {
    await window.showTextDocument(uri, { selection: toRange(at.range) });
  }
}

/** The value of an answer. A refusal is shown to the user, and ends the command. */
export function accepted<T>(answer: Answer<T>): T {
  if (answer.ok) return answer.value;
  void showRefusal(answer.refusal);
  throw new CancellationError();
}

export function activeGoEditor(): TextEditor {
  const editor = window.activeTextEditor;
  if (editor?.document.languageId !== "go") throw new Error("Open a Go file first.");
  return editor;
}

export function withProgress<T>(title: string, work: (token: CancellationToken) => Promise<T>): Thenable<T> {
  return window.withProgress({ title, location: ProgressLocation.Notification, cancellable: true }, (_, token) =>
    work(token),
  );
}

/** One string field of a command's argument. A keybinding gives such fields, to skip a prompt. */
export function presetOf(argument: unknown, field: string): string | undefined {
  const value: unknown = typeof argument === "object" && argument !== null ? Reflect.get(argument, field) : undefined;
  return typeof value === "string" ? value : undefined;
}
