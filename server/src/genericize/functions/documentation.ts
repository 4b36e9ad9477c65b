/** The doc comments and examples that name a function which is renamed or merged away. */
import type { Change } from "../../edits/change";
import { freshName, isExported } from "../../edits/names";
import { whyReadOnly } from "../../go/program";
import type { Span } from "../../go/source";
import type { Decl, FuncDecl } from "../../go/syntax";
import { commentsIn } from "../../go/tree";
import { showType } from "../../go/type-text";
import { renameInDoc } from "../naming";
import type { Conversion } from "./convert";

const WORD = /[\p{L}\p{Nd}_]+/gu;

function followInOwnDoc(change: Change, { lead, members, general, name, wrapped }: Conversion): void {
  const { decl: heir } = lead;
  // A member that goes leaves its doc comment to a lead that has none.
  const { decl } = [lead, ...members.filter((each) => !wrapped.includes(each))].find((each) => each.decl.doc) ?? lead;
  if (!decl.doc) return;
  const text = decl.file.source.of(decl.doc);
  const renamed = text.replace(WORD, (word) => (word === decl.name.name ? name : word));
  if (decl === heir) renameInDoc(change, decl.file, decl.doc, decl.name.name, name);
  else if (wrapped.includes(lead) || !text.startsWith(`// ${decl.name.name} `) || text.includes("//go:")) return;
  else change.in(heir.file).insert(heir.start, `${renamed}\n`);

  const words: string[] = renamed.match(WORD) ?? [];
  const stale = general.parameters
    .flatMap(({ types }) => types.map((type) => showType(type, decl.file.pkg.importPath)))
    .find((type) => words.includes(type) || words.includes(`${type}s`));
  if (stale) change.notes.push(`The doc comment of ${name} still speaks of ${stale}.`);
}

function noteDroppedComments(change: Change, { lead, members }: Conversion): void {
  const inside = (decl: FuncDecl): string[] => commentsIn(decl.file, decl).map((span) => decl.file.source.of(span));
  const kept = inside(lead.decl);
  const losers = members.filter(({ decl }) => inside(decl).some((comment) => !kept.includes(comment)));
  if (losers.length > 0)
    change.notes.push(`The comments inside ${losers.map(({ decl }) => decl.name.name).join(", ")} go with the body.`);
}

/** A name such as `sum` is also a word, so it counts only as a link, `[sum]`. */
function followInOtherDocs(change: Change, decl: Decl, doc: Span, gone: Map<string, string>): void {
  const text = decl.file.source.of(doc);
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const name = gone.get(word);
    const isName = text[index - 1] !== "." && (/.[\p{Lu}\d_]/u.test(word) || text.startsWith(`[${word}]`, index - 1));
    if (name && isName)
      change.in(decl.file).replace({ start: doc.start + index, end: doc.start + index + word.length }, name);
  }
}

/** `go test` rejects ExampleLastInt once there is no LastInt. */
function followInExamples(change: Change, functions: FuncDecl[], gone: Map<string, string>): void {
  const taken = new Set(functions.map(({ name }) => name.name));
  for (const { name, file, doc } of functions.filter((decl) => decl.file.test && !decl.recv)) {
    const [, old = "", suffix = ""] = /^Example([^_]+)(_.*)?$/.exec(name.name) ?? [];
    const heir = gone.get(old);
    if (!heir) continue;
    const base = `Example${isExported(heir) ? "" : "_"}${heir}`;
    const told = `${base}_${old.charAt(0).toLowerCase()}${old.slice(1)}${suffix}`;
    const fresh = freshName([base + suffix, told], (each) => taken.has(each));
    taken.add(fresh);
    change.in(file).replace(name, fresh);
    renameInDoc(change, file, doc, name.name, fresh);
  }
}

export function updateDocumentation(change: Change, conversions: Conversion[]): void {
  const gone = new Map<string, string>();
  for (const conversion of conversions) {
    const { members, wrapped, name } = conversion;
    followInOwnDoc(change, conversion);
    noteDroppedComments(change, conversion);
    for (const member of members)
      if (!wrapped.includes(member) && member.decl.name.name !== name) gone.set(member.decl.name.name, name);
  }
  const converted = new Set<Decl>(conversions.flatMap(({ members }) => members.map(({ decl }) => decl)));
  const others = (conversions[0]?.lead.decl.file.pkg.typedFiles ?? [])
    .flatMap((file) => (whyReadOnly(file) ? [] : file.decls))
    .filter((decl) => !converted.has(decl));
  for (const decl of others)
    if ("doc" in decl && decl.doc && (decl.kind === "FuncDecl" || decl.tok !== "import"))
      followInOtherDocs(change, decl, decl.doc, gone);
  followInExamples(
    change,
    others.filter((decl) => decl.kind === "FuncDecl"),
    gone,
  );
}
