import { CancellationError, window } from "vscode";
import type { GenericizeOffer } from "../../server/src/engine/api";
import { applyEdit, fromRange } from "./edits";
import { accepted, activeGoEditor, presetOf, withProgress } from "./prompts";
import type { Server } from "./server";

const IDENTIFIER = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

async function askForChoices({ currentName, choices }: GenericizeOffer): Promise<string[] | undefined> {
  if (choices.length < 2) return undefined;
  const items = choices.map(({ id, label, detail, picked }) => ({ id, label, description: detail, picked }));
  const picked = await window.showQuickPick(items, {
    title: `Genericize ${currentName}`,
    placeHolder: "Choose the types that become type parameters",
    canPickMany: true,
  });
  if (!picked?.length) throw new CancellationError();
  return picked.map((item) => item.id);
}

async function askForName({ subject, currentName, suggestedName }: GenericizeOffer): Promise<string> {
  const name = await window.showInputBox({
    title: `Genericize ${currentName}`,
    prompt: `The name of the generic ${subject}.`,
    value: suggestedName,
    validateInput: (text) => (IDENTIFIER.test(text.trim()) ? undefined : "This is not a Go identifier."),
  });
  if (name === undefined) throw new CancellationError();
  return name.trim();
}

/** Asks which types vary and for a name, then shows the edit in the refactor preview. */
export async function genericizeHelper(server: Server, argument: unknown): Promise<void> {
  const { document, selection } = activeGoEditor();
  const { version } = document;
  const place = { textDocument: { uri: document.uri.toString() }, position: fromRange(selection).start };

  const offer = accepted(await server.request("genericize/offer", place));
  const preset = presetOf(argument, "name");
  const choices = preset === undefined ? await askForChoices(offer) : undefined;
  const name = preset ?? (await askForName(offer));

  const answer = await withProgress(`Genericizing ${offer.currentName}`, (token) =>
    server.request("genericize/genericize", { ...place, version, name, choices }, token),
  );
  await applyEdit(accepted(answer));
}
