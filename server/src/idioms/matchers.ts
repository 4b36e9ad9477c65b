import { isPredeclaredAt } from "../go/scope";
import { encloses, overlaps } from "../go/source";
import type { Decl, Ident, Node, Stmt } from "../go/syntax";
import { findAll, walk } from "../go/tree";
import type { OwnHelper } from "../helpers/reuse";
import { matchContains } from "./contains";
import { matchBranchingContains } from "./contains-branching";
import { matchFlagContains } from "./contains-flag";
import { matchDedup } from "./dedup";
import { matchAdjacentDedup } from "./dedup-adjacent";
import { matchCompaction } from "./dedup-compact";
import { matchNestedDedup } from "./dedup-nested";
import { matchSetDedup } from "./dedup-set";
import { matchFilter } from "./filter";
import { matchIndex } from "./index-of";
import { matchKeys } from "./keys";
import { matchMap } from "./map";
import type { Match, Matcher } from "./match";
import { matchRemove } from "./remove";
import { matchRemoveAt } from "./remove-at";

/** The narrower come first: a statement gets the first that matches. */
export const HINTING: Matcher[] = [
  matchDedup,
  matchNestedDedup,
  matchSetDedup,
  matchAdjacentDedup,
  matchCompaction,
  matchKeys,
  matchRemove,
  matchContains,
  matchIndex,
  matchFlagContains,
];

/** With those whose matches are only ever offered on request. */
export const MATCHERS: Matcher[] = [...HINTING, matchFilter, matchMap, matchBranchingContains, matchRemoveAt];

/** Under these, the compiler's own rules decide what a function may call. */
const DIRECTIVES = ["nosplit", "systemstack", "nowritebarrier", "norace", "uintptrescapes", "nocheckptr"];
/** What replacements write without asking the file. */
const PREDECLARED = ["false", "len", "make", "nil"];

function statementsOf(node: Node): Stmt[] {
  return node.kind === "BlockStmt"
    ? node.list
    : node.kind === "CaseClause" || node.kind === "CommClause"
      ? node.body
      : [];
}

/** An error elsewhere in the function may hide a use of one of the statement's variables. */
function isSound(statement: Stmt, decl: Decl): boolean {
  const { file } = statement;
  const errors = file.pkg.errors.filter((error) => error.source.path === file.path && encloses(decl, error));
  if (errors.some((error) => overlaps(statement, error) || encloses(statement, error))) return false;
  const names = new Set(findAll(statement, "Ident").map(({ name }) => name));
  const isUnresolved = ({ obj, name, parent }: Ident): boolean =>
    !obj && name !== "_" && names.has(name) && !definesTypeSwitch(parent);
  return (
    !findAll(decl, "Ident").some(isUnresolved) &&
    PREDECLARED.every((name) => isPredeclaredAt(name, file, statement.start))
  );
}

const definesTypeSwitch = (node: Node | undefined): boolean =>
  node?.kind === "AssignStmt" && node.parent?.kind === "TypeSwitchStmt";

/** Every match in the declaration, outer before inner. A matcher that throws loses its own match alone. */
export function matchesIn(
  decl: Decl,
  matchers: Matcher[],
  own: () => OwnHelper[],
  log: (message: string) => void,
): Match[] {
  const doc = "doc" in decl && decl.doc ? decl.file.source.of(decl.doc) : "";
  if (DIRECTIVES.some((name) => doc.includes(`//go:${name}`))) return [];
  const matches: Match[] = [];
  const visit = (statement: Stmt): void => {
    for (const matcher of matchers) {
      try {
        const found = [matcher(statement, own) ?? []].flat();
        if (found.length > 0) return void (isSound(statement, decl) && matches.push(...found));
      } catch (error) {
        log(
          `${matcher.name} failed on line ${decl.file.source.lineNumber(statement.start)} of ${decl.file.path}: ${String(error)}`,
        );
      }
    }
  };
  walk(decl, (node) => statementsOf(node).forEach(visit));
  return matches.sort((a, b) => a.head.start - b.head.start);
}
