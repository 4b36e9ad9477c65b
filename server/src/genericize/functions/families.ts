/** Functions that are equal up to their types. */
import { isVisibleFrom } from "../../go/program";
import type { FuncDecl, Node } from "../../go/syntax";
import { calleeName, isExpr, textOf } from "../../go/tree";
import { identical } from "../../go/type-relations";
import { isOpen, quote } from "../constraints";
import { fingerprintOf, firstDifference, type Fingerprint } from "../fingerprint";
import { FunctionFlows } from "../flow/analyze";
import type { Slot } from "../flow/slot";
import { withoutTypeWords } from "../naming";
import { leavesOf, namedCollectionsOf, type Analysed } from "./classes";

/** The slot that has the same place in the other function's signature. */
export function counterpartOf(slot: Slot, from: Analysed, to: Analysed): Slot | undefined {
  const find = (ours: Slot, theirs: Slot | undefined): Slot | undefined =>
    ours === slot.root ? theirs : ours.parts.map((part, i) => find(part, theirs?.parts[i])).find(Boolean);
  return find(from.signature.root, to.signature.root);
}

export const varyingClasses = (fn: Analysed): Slot[] => [...namedCollectionsOf(fn), ...leavesOf(fn).filter(isOpen)];

/** The classes of `lead` that have another type in `member`. */
export function differingClasses(lead: Analysed, member: Analysed): Slot[] {
  return varyingClasses(lead).filter(
    (slot) => !identical(slot.type, counterpartOf(slot, lead, member)?.type ?? slot.type),
  );
}

export function stemOf({ name }: FuncDecl): string {
  return withoutTypeWords(name.name, name.obj ? [name.obj.type] : []).toLowerCase();
}

/** A function that only passes its arguments on to a generic one, as the wrappers that we leave do. */
function isWrapper({ body }: FuncDecl): boolean {
  const [only, ...more] = body?.list ?? [];
  const call = only?.kind === "ReturnStmt" ? only.results[0] : only?.kind === "ExprStmt" ? only.x : undefined;
  return (
    more.length === 0 &&
    call?.kind === "CallExpr" &&
    calleeName(call)?.typeArgs !== undefined &&
    call.args.every((arg) => arg.kind === "Ident")
  );
}

/** A directive ties the function's name or its compiled form to something that we can't see. */
export function directiveOn({ doc, file }: FuncDecl): string | undefined {
  const lines = doc ? file.source.of(doc).split("\n") : [];
  return ["//export ", "//go:linkname ", "//go:wasmexport "]
    .find((word) => lines.some((line) => line.startsWith(word)))
    ?.trim();
}

/** How the function's statements nest. It is far quicker to compare than a fingerprint, and differs only where that does. */
function outlineOf(node: Node): string {
  const parts = node.children.filter((child) => !isExpr(child)).map(outlineOf);
  return node.kind === "DeclStmt" || node.kind === "AssignStmt"
    ? "="
    : node.kind.endsWith("Stmt")
      ? `${node.kind}(${parts.join("")})`
      : parts.join("");
}

export class Families extends FunctionFlows {
  private readonly prints = new Map<FuncDecl, Fingerprint | undefined>();

  private byOutline: Map<string, FuncDecl[]> | undefined;

  /** The other functions that may be equal to this one up to their types. */
  lookalikesOf(lead: FuncDecl): FuncDecl[] {
    if (!this.byOutline) {
      this.byOutline = new Map();
      for (const decl of this.functions) {
        const outline = outlineOf(decl);
        if (this.byOutline.get(outline)?.push(decl) === undefined) this.byOutline.set(outline, [decl]);
      }
    }
    return this.peersOf(lead, this.byOutline.get(outlineOf(lead)) ?? []);
  }

  analysed(decl: FuncDecl): Analysed | undefined {
    const signature = this.signatureOf(decl);
    return signature && { decl, flow: this.of(decl), signature };
  }

  /** Undefined for a function that is reached again through its own helpers. */
  fingerprint(decl: FuncDecl): Fingerprint | undefined {
    const fn = this.analysed(decl);
    if (!fn || this.prints.has(decl)) return this.prints.get(decl);
    this.prints.set(decl, undefined);
    const varying = varyingClasses(fn);
    const print = fingerprintOf(fn.flow, varying, (use) =>
      use.instances.some(([, here]) => varying.includes(here.root)) ? this.fingerprint(use.decl)?.key : undefined,
    );
    this.prints.set(decl, print);
    return print;
  }

  /** The other functions that one generic function in the place of `lead` can replace. */
  membersBeside(lead: Analysed): Analysed[] {
    if (isWrapper(lead.decl)) return [];
    const members = [lead];
    for (const decl of this.lookalikesOf(lead.decl)) {
      const member = this.haveOneShape(lead.decl, decl) ? this.analysed(decl) : undefined;
      if (!member || this.whyApart(lead.decl, decl)) continue;
      // Short functions are often alike by chance, and so are two with the same types.
      const isShort = decl.body?.list.every((each) => each.kind === "ReturnStmt" || each.kind === "ExprStmt");
      const isNew = members.every((other) => differingClasses(other, member).length > 0);
      if (stemOf(decl) === stemOf(lead.decl) || (isNew && !isShort)) members.push(member);
    }
    return members.slice(1);
  }

  /** One sentence for each function that is named like a member, and is none. */
  oddOnesBeside(lead: FuncDecl, members: FuncDecl[]): string[] {
    const stem = stemOf(lead);
    return this.peersOf(lead)
      .filter((decl) => !members.includes(decl) && stemOf(decl) === stem && decl.name.name.toLowerCase() !== stem)
      .map((decl) => `${decl.name.name} stays as it is: ${this.whyApart(lead, decl) ?? this.difference(lead, decl)}.`);
  }

  private peersOf(lead: FuncDecl, among = this.functions): FuncDecl[] {
    const isPeer = (decl: FuncDecl): boolean =>
      decl.name.name !== lead.name.name && decl.file.packageName === lead.file.packageName && !isWrapper(decl);
    return among.filter(isPeer);
  }

  private haveOneShape(a: FuncDecl, b: FuncDecl): boolean {
    const key = this.fingerprint(a)?.key;
    return key !== undefined && key === this.fingerprint(b)?.key;
  }

  private whyApart(lead: FuncDecl, decl: FuncDecl): string | undefined {
    const directive = directiveOn(decl);
    if (directive) return `it has an ${directive} directive`;
    if (!isVisibleFrom(lead.file, decl.file)) return `it is in builds that lack ${lead.name.name}`;
    const hasNamesake = decl.file.pkg.files.some(
      (file) =>
        file.path !== decl.file.path &&
        file.packageName === decl.file.packageName &&
        file.names.includes(decl.name.name),
    );
    return hasNamesake ? "another build has a function of the same name" : undefined;
  }

  private difference(lead: FuncDecl, decl: FuncDecl): string {
    const [ours, theirs] = [this.fingerprint(lead), this.fingerprint(decl)];
    const [here, there] = (ours && theirs && firstDifference(ours, theirs)) ?? [];
    if (!here || !there) return "it differs in a type that was not picked";
    const line = there.file.source.lineNumber(there.start);
    if (there === decl.typeExpr && textOf(here) !== textOf(there))
      return `its parameters or results are used differently (line ${line})`;
    return `it has ${quote(there)} (line ${line}) where ${lead.name.name} has ${quote(here)}`;
  }
}
