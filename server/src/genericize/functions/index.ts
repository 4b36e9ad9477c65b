/** "Genericize helper" on a function with concrete types. */
import { Change } from "../../edits/change";
import { isExported } from "../../edits/names";
import type { Verified } from "../../edits/verified";
import { verify } from "../../edits/verify";
import { refuse, Refusal } from "../../go/refusal";
import type { FuncDecl } from "../../go/syntax";
import { fieldsOf, findAll } from "../../go/tree";
import { showType } from "../../go/type-text";
import type { Slot } from "../flow/slot";
import type { Options, Proposal, Request, Subject } from "../proposal";
import { loadImporters } from "../users";
import { defaultPicks, leavesOf, objectionTo, picksAt, type Analysed, type Picks } from "./classes";
import { decideAll, writeAll, type Conversion } from "./convert";
import { directiveOn, Families } from "./families";
import { planMergers } from "./plan";

function whyUnfit(decl: FuncDecl): Refusal | undefined {
  const { name, file } = decl;
  if (!decl.body) return refuse(`${name.name} has no body in Go.`, name);
  if (decl.typeExpr.typeParams) return refuse(`${name.name} is generic already.`, name);
  const directive = directiveOn(decl);
  if (directive)
    return refuse(`${name.name} has an ${directive} directive, which a generic function can't have.`, name);
  const [local] = file.goVersion < 20 ? findAll(decl, "TypeSpec") : [];
  if (local) return refuse("A generic function can declare types only from Go 1.20. Move this one out of it.", local);
  const namesake = file.pkg.typedFiles
    .flatMap((each) => (each.packageName === file.packageName ? each.decls : []))
    .find((each) => each !== decl && each.kind === "FuncDecl" && !each.recv && each.name.name === name.name);
  return namesake && refuse(`Another build has its own ${name.name}, and the same callers use both.`, namesake);
}

function describe(fn: Analysed, slot: Slot): { label: string; detail: string } {
  const fields = [...fieldsOf(fn.decl.typeExpr.params), ...fieldsOf(fn.decl.typeExpr.results)];
  const places = fields.flatMap(({ name }, i) =>
    fn.signature.parts[i]?.tree.includes(slot) ? (name?.name ?? "the result") : [],
  );
  return { label: showType(slot.type, fn.decl.file.pkg.importPath), detail: `in ${[...new Set(places)].join(", ")}` };
}

function notesOn(families: Families, conversions: Conversion[]): string[] {
  const merged = conversions.flatMap(({ members }) => members.map(({ decl }) => decl));
  return conversions.flatMap(({ lead, members, name }, i) => {
    const names = members.map(({ decl }) => decl.name.name).join(", ");
    const summary =
      i > 0
        ? [`The helper ${names} comes along, as ${name}.`]
        : members.length > 1
          ? [`${name} replaces ${names}.`]
          : [];
    return [...summary, ...families.oddOnesBeside(lead.decl, merged)];
  });
}

interface Task {
  request: Request;
  families: Families;
  fn: Analysed;
  picks: Picks;
  /** The user chose the classes, so a family adds none. */
  chosen: boolean;
}

async function prepare(
  { request, families, fn, picks, chosen }: Task,
  options: Options,
): Promise<{ change: Change; conversions: Conversion[] } | Refusal> {
  const mergers = planMergers(families, fn, picks.slots, chosen);
  const unfit = mergers.map(({ lead }) => whyUnfit(lead.decl)).find(Boolean);
  if (unfit) return unfit;
  const names = mergers.flatMap(({ members }) => members.map(({ decl }) => decl.name.name));
  const importers = await loadImporters(request.snapshot, request.pkg, names);
  const change = new Change();
  const conversions = decideAll(change, mergers, [request.pkg, ...importers], options);
  return conversions instanceof Refusal ? conversions : { change, conversions };
}

async function build(task: Task, options: Options): Promise<Verified | Refusal> {
  const prepared = await prepare(task, options);
  if (prepared instanceof Refusal) return prepared;
  const { change, conversions } = prepared;
  change.notes.unshift(...notesOn(task.families, conversions), ...task.picks.passedOver.map(({ reason }) => reason));
  const isPublic = conversions.some(({ members }) => members.some(({ decl }) => isExported(decl.name.name)));
  return (
    writeAll(change, conversions) ??
    verify(task.request.snapshot, change, { reach: isPublic ? "importers" : "package" })
  );
}

async function propose(request: Request): Promise<Proposal | Refusal> {
  const { decl, pkg, offset, preferences } = request;
  const families = new Families(pkg);
  const fn = decl.kind === "FuncDecl" ? families.analysed(decl) : undefined;
  if (!fn) return refuse("This function has errors that hide its type. Fix them first.", decl);
  const atCursor = picksAt(fn, offset);
  const picks = whyUnfit(fn.decl) ?? atCursor ?? defaultPicks(fn);
  if (picks instanceof Refusal) return picks;

  const task = { request, families, fn, picks, chosen: atCursor !== undefined };
  const prepared = await prepare(task, preferences);
  if (prepared instanceof Refusal) return prepared;
  const [first] = prepared.conversions;
  const offered = leavesOf(fn).filter((slot) => first?.picks.has(slot) || !objectionTo(fn, slot));
  const choices = offered.map((slot, i) => ({
    id: String(i + 1),
    ...describe(fn, slot),
    picked: !!first?.picks.has(slot),
  }));
  return {
    subject: "function",
    currentName: fn.decl.name.name,
    suggestedName: first?.name ?? fn.decl.name.name,
    choices,
    async build(options) {
      if (!options.choices) return build(task, options);
      const slots = offered.filter((_, i) => options.choices?.includes(String(i + 1)));
      if (slots.length === 0) return refuse("Pick at least one type to become a type parameter.", fn.decl.name);
      return build({ ...task, picks: { slots, passedOver: [] }, chosen: true }, options);
    },
  };
}

export const concreteFunctions: Subject = {
  claims: (decl) => decl.kind === "FuncDecl" && !decl.recv,
  propose,
};
