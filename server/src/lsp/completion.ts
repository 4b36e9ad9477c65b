import {
  CompletionItemKind,
  InsertTextFormat,
  InsertTextMode,
  MarkupKind,
  MessageType,
  TextEdit,
  type CompletionItem,
  type CompletionList,
  type Position,
} from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { HelperItem, Result, SnippetEdit } from "../engine/api";
import type { Snapshot } from "./documents";
import { Offers } from "./offers";
import type { Session } from "./session";
import { explain, obstacleTo, toWorkspaceEdit } from "./workspace-edit";

/** Runs after an item is accepted. An item can edit only its own file, so this writes the helper file. */
export const FINISH_COMPLETION = "genericize.finishCompletion";

interface Offer {
  helper: HelperItem;
  origin: Snapshot;
  /** Where the name after the dot starts. */
  nameStart: Position;
  typedName: string;
  verified?: Result<SnippetEdit>;
}

function nameStartBefore(document: TextDocument, cursor: Position): Position {
  const line = document.getText({ start: { line: cursor.line, character: 0 }, end: cursor });
  const name = line.slice(line.lastIndexOf(".") + 1).trimStart();
  return { line: cursor.line, character: line.length - name.length };
}

/**
 * The main edit replaces only the name, and a second edit removes `users.`. Editors rank an item by how much text it
 * matches, so one that spanned the expression would come before every real member; and it may not span lines.
 */
function editsOf({ abilities }: Session, { origin, nameStart }: Offer, edit: SnippetEdit): Partial<CompletionItem> {
  const support = edit.support.find(({ path }) => path === origin.path)?.edits ?? [];
  const call = abilities.snippetCompletions ? edit.snippet : edit.plain;
  return {
    textEdit: TextEdit.replace({ start: nameStart, end: edit.range.end }, call),
    insertTextFormat: abilities.snippetCompletions ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    additionalTextEdits: [...support, TextEdit.del({ start: edit.range.start, end: nameStart })],
  };
}

function toItem(session: Session, offer: Offer, id: number, index: number): CompletionItem {
  const { label, detail, documentation, edit } = offer.helper;
  return {
    label,
    labelDetails: { description: "Genericize" },
    kind: CompletionItemKind.Snippet,
    detail,
    documentation: session.abilities.markdown ? { kind: MarkupKind.Markdown, value: documentation } : documentation,
    filterText: label,
    // After gopls's digits, and after plain names, whether the editor compares code units or by locale.
    sortText: `zzzz${String(index).padStart(3, "0")}`,
    insertTextMode: InsertTextMode.asIs,
    ...editsOf(session, offer, edit),
    command: { title: "Add the helper", command: FINISH_COMPLETION, arguments: [{ id }] },
    data: { id },
  };
}

export function serveCompletion(session: Session): void {
  const { connection, documents, engine } = session;
  const offers = new Offers<Offer>(4);
  const none: CompletionList = { isIncomplete: false, items: [] };

  function isDeliverable({ edit }: HelperItem, origin: Snapshot): boolean {
    const elsewhere = edit.support.filter(({ path }) => path !== origin.path);
    return elsewhere.length === 0 || (session.abilities.applyEdit && !obstacleTo(session, elsewhere));
  }

  connection.onCompletion(({ textDocument, position }, token) =>
    session.answerQuietly(token, none, async (signal) => {
      const origin = documents.snapshot(textDocument.uri);
      const document = origin && documents.at(origin.path);
      if (!origin || !document) return none;
      const nameStart = nameStartBefore(document, position);
      const typedName = document.getText({ start: nameStart, end: position });

      const helpers = await engine.completions(origin.path, position, signal);
      const remember = offers.begin();
      const items = helpers
        .filter((helper) => isDeliverable(helper, origin))
        .map((helper, index) => {
          const offer = { helper, origin, nameStart, typedName };
          return toItem(session, offer, remember(offer), index);
        });
      // An incomplete list is asked for again at each keystroke, so its edits are never for older text.
      return { isIncomplete: items.length > 0, items };
    }),
  );

  connection.onCompletionResolve((item, token) =>
    session.answerQuietly(token, item, async (signal) => {
      const offer = offers.find(item.data);
      if (!offer) return item;
      offer.verified ??= await offer.helper.verify(signal);
      if (offer.verified.ok) return { ...item, ...editsOf(session, offer, offer.verified.value) };

      const end = { ...offer.nameStart, character: offer.nameStart.character + offer.typedName.length };
      return {
        ...item,
        documentation: `Can't be used here. ${explain(offer.verified.refusal)}`,
        textEdit: TextEdit.replace({ start: offer.nameStart, end }, offer.typedName),
        insertTextFormat: InsertTextFormat.PlainText,
        additionalTextEdits: [],
      };
    }),
  );

  connection.onExecuteCommand(({ command, arguments: [reference] = [] }, token) =>
    session.answer(token, async (signal) => {
      if (command !== FINISH_COMPLETION) throw new Error(`Unknown command: ${command}`);
      const offer = offers.find(reference);
      if (!offer) return null;
      const { helper, origin } = offer;
      const warn = (reason: string): null => {
        session.tell(MessageType.Warning, `${helper.label} can't be used here. ${reason}`);
        return null;
      };

      offer.verified ??= await helper.verify(signal);
      if (!offer.verified.ok) return warn(explain(offer.verified.refusal));
      const elsewhere = offer.verified.value.support.filter(({ path }) => path !== origin.path);
      if (elsewhere.length === 0) return null;
      const edit = toWorkspaceEdit(session, elsewhere);
      if (!edit.ok) return warn(explain(edit.refusal));
      const reply = await connection.workspace.applyEdit({ label: `Add ${helper.label}`, edit: edit.value });
      return reply.applied ? null : warn(reply.failureReason ?? "The editor didn't add it to the helper file.");
    }),
  );
}
