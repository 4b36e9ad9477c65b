/** An insertion as a list shows it. */
import type { SnippetChange } from "../../edits/feature";
import { ownPath } from "../../go/program";
import { Refusal } from "../../go/refusal";
import type { Snapshot } from "../../go/snapshot";
import type { Source } from "../../go/source";
import { withDoc } from "../../go/tree";
import { showType } from "../../go/type-text";
import type { Choice } from "../choice";
import { renderDeclaration, standardCall } from "../render";
import { instantiate } from "../signature";
import { draft, formatSupport, verifyCall, type Insertion } from "./insertion";

export interface Suggestion {
  label: string;
  detail: string;
  documentation: string;
  edit: SnippetChange;
  /** The snapshot holds the user's text. */
  verify(snapshot: Snapshot): Promise<SnippetChange | Refusal>;
}

/** The user's text, where the insertion was worked out on a stand-in for it. */
export interface Original {
  source: Source;
  /** The text that stands in. */
  probe: string;
  /** Moves an edit of the stand-in to the user's text. */
  relocate(edit: SnippetChange): SnippetChange;
}

const fenced = (code: string): string => `\`\`\`go\n${code}\n\`\`\``;

function signatureOf({ helper, bindings, name, tier }: Choice, from: string): string {
  const show = (pattern: string): string =>
    pattern.startsWith("...") ? `...${show(pattern.slice(3))}` : showType(instantiate(pattern, bindings), from);
  const params = helper.params.map(([param, pattern]) => `${param} ${show(pattern)}`);
  return `func ${tier === "standard" ? helper.name : name}(${params.join(", ")}) ${show(helper.result)}`;
}

function codeOf({ helper, bindings, name, tier, own }: Choice, from: string): string {
  if (own) return `Calls this package's own function.\n\n${fenced(own.decl.file.source.of(withDoc(own.decl)))}`;
  if (tier === "standard") {
    const differs = helper.standard?.whenEmpty !== helper.whenEmpty;
    const doc = differs ? `${helper.doc.split(". ")[0]}. It returns nil if there are none.` : helper.doc;
    return `${fenced(standardCall(helper) ?? "")}\n\nFrom the standard library. It ${doc}`;
  }
  const types = Object.fromEntries(Object.entries(bindings).map(([letter, type]) => [letter, showType(type, from)]));
  const declaration = renderDeclaration(helper, { name, types: tier === "specialised" ? types : undefined });
  return `Adds this function to the package.\n\n${fenced(declaration)}`;
}

export async function verifiedSnippet(
  insertion: Insertion,
  snapshot: Snapshot,
  original?: Original,
): Promise<SnippetChange | Refusal> {
  const { source } = original ?? insertion.subject.site.file;
  const checked = original ? snapshot.with([[source.path, original.probe]]) : snapshot;
  const verified = await verifyCall(insertion, checked, true);
  if (verified instanceof Refusal) return original ? new Refusal(verified.reason) : verified;
  const edit = draft(insertion);
  return formatSupport(snapshot, source, original?.relocate(edit) ?? edit);
}

export function suggest(insertion: Insertion, original?: Original): Suggestion {
  const { label, plan, choice, subject } = insertion;
  const from = ownPath(subject.site.file);
  const edit = draft(insertion);
  return {
    label,
    detail: signatureOf(choice, from),
    documentation: [plan.caveat, codeOf(choice, from)].filter(Boolean).join("\n\n"),
    edit: original?.relocate(edit) ?? edit,
    verify: (snapshot) => verifiedSnippet(insertion, snapshot, original),
  };
}
