import { window, type QuickPickItem } from "vscode";
import type { HelperChoice } from "../../server/src/lsp/protocol";
import { applyEdit, fromRange } from "./edits";
import type { HelperPreview } from "./helper-preview";
import { accepted, activeGoEditor, presetOf } from "./prompts";
import type { Server } from "./server";

async function pickHelper(helpers: HelperChoice[], preview: HelperPreview): Promise<HelperChoice | undefined> {
  const items = helpers.map((helper) => ({ helper, label: helper.label, description: helper.detail }));
  const showPreview = (focused: QuickPickItem | string): void => {
    const item = items.find((candidate) => candidate === focused);
    if (item) preview.show(item.helper);
  };
  if (items[0]) showPreview(items[0]);
  await preview.open();
  try {
    const placeHolder = "Choose a helper for this expression";
    return (await window.showQuickPick(items, { placeHolder, onDidSelectItem: showPreview }))?.helper;
  } finally {
    await preview.close();
  }
}

function helperNamed(helpers: HelperChoice[], name: string): HelperChoice {
  const helper = helpers.find(({ label }) => label === name);
  if (helper) return helper;
  throw new Error(`${name} doesn't fit this expression. These do: ${helpers.map(({ label }) => label).join(", ")}.`);
}

/** Wraps the selected expression, or the one at the cursor, in a call of a helper that fits its type. */
export async function insertHelper(server: Server, preview: HelperPreview, argument: unknown): Promise<void> {
  const { document, selection, viewColumn } = activeGoEditor();
  const place = { uri: document.uri.toString(), range: fromRange(selection) };
  const helpers = accepted(await server.request("genericize/listHelpers", place));

  const preset = presetOf(argument, "helper");
  const helper = preset === undefined ? await pickHelper(helpers, preview) : helperNamed(helpers, preset);
  if (!helper) return;

  const edit = accepted(await server.request("genericize/insertHelper", { id: helper.id }));
  // Only the active editor gets placeholders.
  await window.showTextDocument(document, viewColumn);
  await applyEdit(edit);
}
