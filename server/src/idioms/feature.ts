/** Hand-written collection code as findings, quick-fixes and refactorings. */
import { Change } from "../edits/change";
import { contained } from "../edits/contained";
import type { Context, Feature, Notice, Offer, OfferRequest } from "../edits/feature";
import { sequence, snapshotAfter } from "../edits/verified";
import { verify } from "../edits/verify";
import type { TypedFile } from "../go/program";
import { Refusal } from "../go/refusal";
import { encloses, touches, type Span } from "../go/source";
import type { Decl } from "../go/syntax";
import { rootOf } from "../go/tree";
import { asCatalogueCopy, OWN_HELPERS } from "../helpers/reuse";
import type { Match, Matcher, RuleName } from "./match";
import { HINTING, MATCHERS, matchesIn } from "./matchers";
import { ownHelpersOf, wholeFunction } from "./own-helpers";
import { canRetire, retire } from "./retire";
import { planRewrite, type Rewrite } from "./rewrite";

const SUMMARIES: Record<RuleName, string> = {
  contains: "A loop that tests whether an element matches",
  index: "A loop that finds where an element is",
  dedup: "A loop that drops repeated elements",
  remove: "Code that removes elements",
  keys: "A loop that collects a map's keys",
  values: "A loop that collects a map's values",
  filter: "A loop that keeps some elements",
  map: "A loop that transforms each element",
};

/** The rewrite, held back where the function is itself the helper that it would call. */
function plan(match: Match, { preferences: { helperFile } }: Context): Rewrite | undefined {
  const own = ownHelpersOf(match.collection.file.pkg).filter(({ decl }) => decl !== rootOf(match.collection));
  const itself = wholeFunction(match);
  if (!itself) return planRewrite(match, { own, helperFile });
  // Two helpers that do the same must not end up calling each other, so only a generic one is called.
  const isGeneric = ({ decl }: { decl: Decl }): boolean => decl.kind === "FuncDecl" && !!decl.typeExpr.typeParams;
  const site = { own: own.filter(isGeneric), helperFile };
  const rewrite = planRewrite(match, site, isGeneric(itself) ? ["standard"] : undefined);
  if (rewrite?.choice.tier === "standard" && canRetire(itself))
    return { ...rewrite, followUp: (snapshot) => retire(snapshot, itself, rewrite.choice) };
  return rewrite?.choice.tier === "specialised" ? { ...rewrite, match: { ...match, onRequest: true } } : rewrite;
}

/** A function just like one of the catalogue's is still the user's own if it lacks our doc comment. */
function isInserted(decl: Decl): boolean {
  if (decl.kind !== "FuncDecl" || !decl.doc) return false;
  const opening = asCatalogueCopy(decl)?.helper.doc.split(" ").slice(0, 4).join(" ");
  return !!opening && decl.file.source.of(decl.doc).includes(opening);
}

function rewritesIn(decl: Decl, context: Context, matchers: Matcher[], wanted: (match: Match) => boolean): Rewrite[] {
  // What we wrote ourselves stays, unless it could be retired in favour of the standard library.
  const isCopy = isInserted(decl);
  return matchesIn(decl, matchers, () => ownHelpersOf(decl.file.pkg), context.log)
    .filter(wanted)
    .flatMap((match) => contained(context.log, () => [plan(match, context) ?? []].flat()))
    .filter(({ choice, match }) => !isCopy || (choice.tier === "standard" && !match.changes && wholeFunction(match)));
}

const isHinted = (match: Match): boolean => !match.onRequest && !match.changes;

/** A search inside a dedup, say, goes with it. */
const isPartOf = (inner: Rewrite, outer: Rewrite): boolean =>
  inner !== outer && outer.match.rule === "dedup" && encloses(outer.extent, inner.match.head);

/** A test that asks the runtime for line numbers may know them by heart, and any edit moves them. */
const checksLineNumbers = ({ test, source: { text } }: TypedFile): boolean =>
  test && /\bruntime\.Callers?\(/.test(text) && /\b[lL]ine\b/.test(text);

function notices(
  files: TypedFile[],
  context: Context,
  matchers: Matcher[],
  wanted: (match: Match) => boolean,
): Notice[] {
  return files
    .filter((file) => !checksLineNumbers(file))
    .flatMap((file) =>
      file.decls.flatMap((decl) => {
        const rewrites = rewritesIn(decl, context, matchers, wanted).filter(({ match }) => wanted(match));
        return rewrites
          .filter((inner) => !rewrites.some((outer) => isPartOf(inner, outer)))
          .map((fix) => {
            const { rule, head, changes, knownToGopls } = fix.match;
            const message = `This loop can be replaced with ${fix.label}`;
            return { file, span: head, rule, message, fix, unsafe: !!changes, knownToGopls };
          });
      }),
    );
}

function offersFor(rewrite: Rewrite): Offer[] {
  const { match, label, reach, followUp } = rewrite;
  const build: Offer["build"] = (snapshot) => {
    const change = new Change();
    rewrite.apply(change);
    return verify(snapshot, change, { reach });
  };
  const title = `Replace with ${label}${match.changes ? `, which ${match.changes}` : ""}`;
  if (!isHinted(match)) return [{ title, kind: `refactor.rewrite.${match.rule}`, build }];
  const fix = { title, kind: "quickfix", fixes: { rule: match.rule, span: match.head }, build };
  if (!followUp) return [fix];
  const withCallers: Offer["build"] = async (snapshot) => {
    const first = await build(snapshot);
    if (first instanceof Refusal) return first;
    const second = await followUp(snapshotAfter(snapshot, first.files));
    return second instanceof Refusal ? second : sequence(first, second);
  };
  const name = wholeFunction(match)?.decl.name.name;
  return [
    fix,
    {
      title: `Remove ${name}, and call ${rewrite.choice.name} instead`,
      kind: `refactor.rewrite.${match.rule}`,
      build: withCallers,
    },
  ];
}

/** Whether the cursor is on the rewritten code, or on the first line of a function that has no other. */
function isAimedAt({ extent, match }: Rewrite, span: Span, decl: Decl, all: Rewrite[]): boolean {
  const { source } = decl.file;
  const lines = { start: source.lineStart(extent.start), end: source.lineStop(extent.end) };
  const onHeader =
    decl.kind === "FuncDecl" && !!decl.body && span.start <= decl.body.start + 1 && span.end >= decl.start;
  // One who selects the slice alone wants a call around it.
  if (!isHinted(match) && span.end > span.start && encloses(match.collection, span)) return false;
  return touches(lines, span) || (onHeader && all.every((other) => touches(other.extent, extent)));
}

function offers(request: OfferRequest): Offer[] {
  const { file, span } = request;
  const aimed = file.decls
    .filter((decl) => touches(decl, span))
    .flatMap((decl) =>
      rewritesIn(decl, request, MATCHERS, () => true).filter((each, _, all) => isAimedAt(each, span, decl, all)),
    );
  const distance = (rewrite: Rewrite): number =>
    aimed.some((outer) => isPartOf(rewrite, outer)) ? Infinity : Math.abs(rewrite.match.head.start - span.start);
  const all = aimed.toSorted((a, b) => distance(a) - distance(b)).flatMap(offersFor);
  const preferred = all.find((offer) => offer.kind === "quickfix");
  return all.map((offer) => ({ ...offer, preferred: offer === preferred }));
}

const rules = Object.entries(SUMMARIES).map(([name, summary]) => ({ name, summary }));

export const idioms: Feature = {
  rules,
  subjects: [{ quietLoops: true }],
  companions: [...OWN_HELPERS, { callees: true }],
  notices: (_, files, context) => notices(files, context, HINTING, isHinted),
  offers,
};

/** The rewrites that change behaviour, for `fix --unsafe`. */
export const unsafeIdioms: Feature = {
  rules,
  subjects: [{ quietLoops: true }, { mentions: ["append", "copy"] }],
  companions: [],
  unsafeOnly: true,
  notices: (_, files, context) =>
    notices(files, context, MATCHERS, (match) => !!match.changes && (!match.onRequest || match.rule === "remove")),
  offers: () => [],
};
