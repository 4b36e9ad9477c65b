/** The users' flow, in which each `any` that a user gives as a type argument has a class. */
import { isExported } from "../../../edits/names";
import { whyReadOnly } from "../../../go/program";
import type { Decl, Expr, Node } from "../../../go/syntax";
import { findAll, objectOf, unparen } from "../../../go/tree";
import { isEmptyInterface, isInterface } from "../../../go/type-queries";
import type { Obj } from "../../../go/types";
import { analyze } from "../../flow/analyze";
import type { Flow } from "../../flow/flow";
import type { Slot } from "../../flow/slot";
import { writtenParts } from "../../flow/type-syntax";
import { callOf } from "../../inference";
import { idOf } from "../units";

/** One element class of one user's container. */
export interface Instance {
  slot: Slot;
  /** The names of the type parameters that it is the argument for. */
  parameters: Set<string>;
  /** The first place that writes it or has it. */
  node: Node;
}

const isInstantiation = (node: Node | undefined): boolean =>
  node?.kind === "IndexExpr" || node?.kind === "IndexListExpr";

export class UserFlow {
  readonly flow: Flow;
  private readonly called = new Set<Obj | undefined>();

  /** `generics` are the objects of the container's types and functions, with the names of their type parameters. */
  constructor(
    decls: Decl[],
    private readonly generics: Map<Obj | undefined, string[]>,
  ) {
    for (const name of decls.flatMap((decl) => findAll(decl, "Ident"))) if (callOf(name)) this.called.add(name.obj);
    this.flow = analyze(decls, undefined, (expr, slot) => this.mark(expr, slot, this.isTypeArgument(expr)));
    this.fixEscapes();
    this.fixVisible();
  }

  get instances(): Instance[] {
    const names = new Map([...this.generics].map(([obj, parameters]) => [obj && idOf(obj.type), parameters]));
    const found = new Map<Slot, Instance>();
    for (const [node, value] of this.flow.values)
      for (const { type, parts } of value.tree)
        for (const [i, parameter] of ((type.kind === "named" && names.get(type.id)) || []).entries()) {
          const slot = parts[i];
          if (!slot || !isEmptyInterface(slot.type)) continue;
          const known = found.get(slot) ?? { slot, parameters: new Set<string>(), node };
          found.set(slot, known).get(slot)?.parameters.add(parameter);
        }
    return [...found.values()];
  }

  private isTypeArgument({ parent }: Expr): boolean {
    return (parent?.kind === "IndexExpr" || parent?.kind === "IndexListExpr") && this.generics.has(objectOf(parent.x));
  }

  /** A function literal, or a function that is only passed around. */
  private isCallback({ parent }: Expr): boolean {
    if (parent?.kind !== "FuncDecl") return parent?.kind === "FuncLit";
    return !parent.recv && !this.called.has(parent.name.obj);
  }

  /** Any other written interface{} stays, and a value that goes there keeps its own class. */
  private mark(expr: Expr, slot: Slot, mayNarrow: boolean): void {
    const bare = unparen(expr);
    const parts = writtenParts(bare);
    const holder = expr.parent;
    const isDefinition = holder?.kind === "TypeSpec" && isInstantiation(bare);
    const isEmbedded = findAll(bare, "Ident").some(({ embeds }) => embeds) && isInstantiation(bare);
    if (isDefinition || isEmbedded) slot.fix(expr, "another type is made from it");
    if (holder?.kind === "TypeAssertExpr") slot.fix(expr, "it comes out of an interface");
    if (whyReadOnly(expr.file)) slot.fix(expr, "a file that can't be changed uses it");
    if (parts.length === 0 && !(mayNarrow && slot.parts.length === 0))
      for (const each of slot.tree.filter(({ type }) => isEmptyInterface(type)))
        each.fix(expr, "it has to match an interface{} that is written here").foreign = true;
    const params = bare.kind === "FuncType" && this.isCallback(bare) ? bare.params : undefined;
    parts.forEach(({ typeExpr, name }, i) => {
      const part = slot.parts[i];
      // A named result starts as nil.
      const isPassed = !!params && (typeExpr.end <= params.end || !name);
      if (part) this.mark(typeExpr, part, isPassed || this.isTypeArgument(typeExpr));
    });
  }

  /** The classes that a value holds, also in the fields of the users' own types. */
  private heldBy(start: Slot): Slot[] {
    const held = new Set(start.tree);
    for (const { type } of held)
      if (type.kind === "named" && type.typeArgs.length === 0)
        for (const each of this.flow.definitions.get(type.id)?.tree ?? []) held.add(each);
    return [...held];
  }

  /** Reflection and assertions see a container's type, and other generic code has zeros of its own. */
  private fixEscapes(): void {
    const { flow } = this;
    const ids = new Set([...this.generics.keys()].map((obj) => obj && idOf(obj.type)));
    const fixParts = (slots: Slot[], node: Node, why: string): void => {
      for (const each of slots) if (isEmptyInterface(each.type) && !each.has("fixed")) each.fix(node, why);
    };
    const seen = new Set<Slot>();
    for (const [expr, value] of flow.values) {
      const name = expr.kind === "SelectorExpr" ? expr.sel : expr;
      if (name.kind === "Ident" && name.typeArgs && !this.generics.has(name.obj))
        fixParts(value.tree, expr, `it is passed to the generic ${name.name}`);
      const declared = name.kind === "Ident" && name.obj?.kind === "var" ? flow.slotOfObject(name.obj) : undefined;
      if (declared && declared !== value.root) fixParts(declared.tree, expr, "it is used before it is declared");

      for (const slot of value.tree.filter((each) => !seen.has(each) && seen.add(each))) {
        const { type } = slot;
        if (type.kind === "named" && type.typeArgs.length > 0 && !ids.has(type.id))
          fixParts(slot.tree, expr, `it is inside the generic ${type.name}`);
        for (const { from, node } of slot.usesOf("receives").filter((use) => !isInterface(use.from.type)))
          fixParts(isEmptyInterface(type) ? this.heldBy(from) : from.tree, node, "it is put in an interface");
      }
    }
  }

  /** Other packages, and interfaces that are asserted, depend on these types as they are. */
  private fixVisible(): void {
    const { flow } = this;
    const required = new Set(
      flow.decls
        .flatMap((decl) => findAll(decl, "InterfaceType"))
        .flatMap((each) => each.methods.list.flatMap(({ names }) => names[0]?.name ?? [])),
    );
    for (const name of flow.decls.flatMap((decl) => findAll(decl, "Ident"))) {
      const { obj, file } = name;
      if (!name.defines || !obj || obj.scope === "local") continue;
      const isPublic = isExported(obj.name) && file.packageName !== "main" && !file.test;
      const isRequired = obj.kind === "method" && (isExported(obj.name) || required.has(obj.name));
      const slot = obj.kind === "type" ? flow.definitions.get(idOf(obj.type)) : flow.slotOfObject(obj);
      const isOpaque = obj.kind === "type" && slot?.type.kind === "struct";
      if (!slot || isOpaque || !(isPublic || isRequired)) continue;
      const reached = slot.tree.flatMap((each) => {
        const definition = flow.definitions.get(idOf(each.type));
        return definition && definition.type.kind !== "struct" ? this.heldBy(each) : each;
      });
      for (const each of reached)
        if (isEmptyInterface(each.type)) each.fix(name, `other code can reach it through ${obj.name}`);
    }
  }
}
