/** From a match to its edit: chooses the helper, writes the call, and keeps the comments. */
import { Change } from "../edits/change";
import type { BatchFix } from "../edits/feature";
import type { Splice } from "../edits/splice";
import { mayImport, type TypedFile } from "../go/program";
import { overlaps, type Span } from "../go/source";
import type { Node, Stmt } from "../go/syntax";
import { ancestors, commentsIn, findAll, nodeAt, rootOf, siblingsOf } from "../go/tree";
import { mentionsType } from "../go/type-queries";
import type { Type } from "../go/types";
import { chooseHelper, describeBindings, TIERS, type CallSite, type Choice, type Tier } from "../helpers/choice";
import { packagesIn } from "../helpers/render";
import type { Form, Match } from "./match";
import { Pen } from "./pen";
import { linesOf, planRemoval, withLeftovers, withRemarks } from "./removal";

export interface Rewrite extends BatchFix {
  match: Match;
  choice: Choice;
  /** Such as "dedup (E = User)". */
  label: string;
}

function statementAt(near: Node, span: Span): Stmt | undefined {
  const inner = nodeAt(near.file, { start: span.start, end: span.start + 1 });
  const path = inner ? [inner, ...ancestors(inner)] : [];
  const block = path.find(
    (node) =>
      node.start < span.start &&
      (node.kind === "BlockStmt" || node.kind === "CaseClause" || node.kind === "CommClause"),
  );
  const list =
    block?.kind === "BlockStmt"
      ? block.list
      : block?.kind === "CaseClause" || block?.kind === "CommClause"
        ? block.body
        : [];
  return list.find((each) => each.start === span.start);
}

/** The columns that a line with a function literal may take, with a tab as four. */
const WIDTH = 120;

interface Draft {
  pen: Pen;
  text: string;
  isCramped: boolean;
}

function draft(file: TypedFile, form: Form, choice: Choice, change: Change, isCramped = false): Draft {
  const pen = new Pen(change.in(file), form.replaces.start, isCramped);
  const args = form.args.map((arg) => pen.write(arg));
  const call = choice.write(change, args);
  const text = form.text(call, pen);
  const indent = file.source.indentAt(form.replaces.start).replaceAll("\t", "    ");
  const isTooWide =
    pen.wroteClosure && !call.includes("\n") && indent.length + text.indexOf(call) + call.length > WIDTH;
  return isTooWide && !isCramped ? draft(file, form, choice, change, true) : { pen, text, isCramped };
}

function splicesFor({ collection }: Match, form: Form, { pen, text }: Draft): Splice[] | undefined {
  const { file } = collection;
  const statement = statementAt(collection, form.replaces);
  const drops = withLeftovers(form.drops ?? [], form.replaces, statement, collection, pen);
  if (!drops || pen.stuck) return undefined;

  // Declarations right above go in one piece with the loop, so that no blank line is left between.
  const { whole, partial } = planRemoval(drops);
  const above = statement ? siblingsOf(statement).filter((each) => each.start < statement.start) : [];
  const joined = above.slice(above.findLastIndex((each) => !whole.includes(each)) + 1);
  const replaced = { start: joined[0]?.start ?? form.replaces.start, end: form.replaces.end };
  const apart = whole.filter((node) => node.start < replaced.start).map(withRemarks);
  const comments = [...apart, ...partial, replaced]
    .flatMap((span) => commentsIn(file, span))
    .filter((comment) => !pen.hasQuoted(comment));
  // In the middle of an expression there is no line to put them on.
  if (comments.length > 0 && (!statement || partial.length > 0)) return undefined;
  const removed = [...apart.map((node) => linesOf(file.source, node)), ...pen.erased];
  return [
    ...removed.map((span) => ({ ...span, text: "" })),
    ...partial,
    { ...replaced, text: [...comments.map((comment) => file.source.of(comment)), text].join("\n") },
  ];
}

/** Whether the function uses something that is declared anew for other platforms, where its type may differ. */
function variesByBuild(near: Node): boolean {
  const conditional = near.file.pkg.files.filter(
    (each) => each.condition !== "" && each.condition !== near.file.condition,
  );
  const names = new Set(conditional.flatMap((each) => each.names));
  return findAll(near, "Ident").some(({ obj }) => obj?.scope === "package" && names.has(obj.name));
}

/** Writing it would repeat the fields of an unnamed struct, such as a test table's. */
const spellsOutFields = (type: Type): boolean =>
  mentionsType(type, (part) => part.kind === "struct" && part.fields.length > 1);

/** A specialised helper for all of a function's body would only move the loop to another function. */
function takesWholeBody({ collection }: Match, splices: Splice[]): boolean {
  const decl = rootOf(collection);
  const statements = decl.kind === "FuncDecl" ? decl.body?.list : undefined;
  return !!statements?.every((each) => splices.some((splice) => overlaps(splice, each)));
}

export function planRewrite(
  match: Match,
  site: Omit<CallSite, "at" | "file">,
  tiers: readonly Tier[] = TIERS,
): Rewrite | undefined {
  const { file } = match.collection;
  const allowed = tiers.filter((tier) => match.tiers?.includes(tier) ?? true);
  const choice = chooseHelper(match.forms, { ...site, file, at: match.head.start }, allowed);
  const form = match.forms.find(({ helper, bindings }) => helper === choice?.helper && bindings === choice.bindings);
  if (!choice || !form) return undefined;
  const imports = choice.tier === "standard" ? packagesIn(form.helper.standard?.call ?? "") : [];
  if (!imports.every((path) => mayImport(file, path))) return undefined;
  const drafted = draft(file, form, choice, new Change());
  const trial = splicesFor(match, form, drafted);
  if (!trial) return planRewrite({ ...match, forms: match.forms.filter((each) => each !== form) }, site, tiers);
  // A header with a long literal is no plainer than the loop, nor is one whose helper serves a single type.
  const isSpecialised = choice.tier === "specialised";
  const isLong = file.source.of(match.collection).includes("\n");
  const isClumsy =
    (!!form.inHeader && drafted.pen.wroteClosure && (drafted.isCramped || isSpecialised || isLong)) ||
    (isSpecialised && !!form.returnsCall && takesWholeBody(match, trial)) ||
    [...drafted.pen.types, ...(isSpecialised ? Object.values(choice.bindings) : [])].some(spellsOutFields);
  return {
    match: isClumsy ? { ...match, onRequest: true } : match,
    choice,
    label: `${choice.name} (${describeBindings(choice, file)})`,
    extent: { start: Math.min(...trial.map(({ start }) => start)), end: form.replaces.end },
    reach: variesByBuild(rootOf(match.collection)) ? "builds" : "files",
    apply(change) {
      for (const splice of splicesFor(match, form, draft(file, form, choice, change)) ?? [])
        change.in(file).replace(splice, splice.text);
    },
  };
}
