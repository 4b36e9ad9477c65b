/** A method with type parameters. Go's parser drops them, so they are read from the text. */
import { applySplices } from "../../edits/splice";
import type { Snapshot } from "../../go/snapshot";
import type { Span } from "../../go/source";
import type { CallExpr, Decl, Expr, FuncDecl, SelectorExpr } from "../../go/syntax";
import { fieldsOf, findAll } from "../../go/tree";
import type { NamedType } from "../../go/types";

export interface GenericMethod {
  decl: FuncDecl;
  receiver: NamedType;
  receiverExpr: Expr;
  /** The type parameters, with their brackets. */
  brackets: Span;
  /** The same as text, without them. */
  typeParams: string;
}

export function asGenericMethod(decl: Decl | undefined): GenericMethod | undefined {
  const receiverExpr = decl?.kind === "FuncDecl" ? fieldsOf(decl.recv)[0]?.typeExpr : undefined;
  if (decl?.kind !== "FuncDecl" || !receiverExpr) return undefined;
  const receiver = receiverExpr.type.kind === "pointer" ? receiverExpr.type.elem : receiverExpr.type;
  const brackets = { start: decl.name.end, end: decl.typeExpr.params.start };
  const text = decl.file.source.of(brackets).trim();
  if (receiver.kind !== "named" || !text.startsWith("[")) return undefined;
  return { decl, receiver, receiverExpr, brackets, typeParams: text.slice(1, -1) };
}

/** The method as the checker would see it without its receiver: with its type parameters, at the same offsets. */
export async function loadAsFunction({ decl }: GenericMethod, snapshot: Snapshot): Promise<FuncDecl | undefined> {
  const { path, source, pkg } = decl.file;
  const head = { start: decl.recv?.start ?? decl.name.start, end: decl.name.end };
  const text = applySplices(source.text, [{ ...head, text: "_".padStart(head.end - head.start) }]);
  const loaded = await snapshot.with([[path, text]]).load({ dir: pkg.dir, select: [{ files: [path], span: head }] });
  return loaded.typedFiles.flatMap((file) => file.decls).find((each) => each.kind === "FuncDecl");
}

export interface MethodUse {
  selector: SelectorExpr;
  /** Written after the name. */
  typeArgs: Expr[];
  /** Unset for a method value. */
  call?: CallExpr;
}

/** The method's uses, inner ones first. In `s.Map(f).Map(g)` the second receiver has no type, so its name must do. */
export function usesOf({ decl }: GenericMethod, users: Decl[]): MethodUse[] {
  return users
    .flatMap((user) => findAll(user, "SelectorExpr"))
    .filter(({ sel }) => (sel.obj ? sel.obj.key === decl.name.obj?.key : sel.name === decl.name.name))
    .sort((a, b) => a.end - b.end)
    .map((selector) => {
      const { parent } = selector;
      const indexed = parent?.kind === "IndexExpr" || parent?.kind === "IndexListExpr" ? parent : undefined;
      const call = (indexed ?? selector).parent;
      return {
        selector,
        typeArgs: !indexed ? [] : indexed.kind === "IndexExpr" ? [indexed.index] : indexed.indices,
        call: call?.kind === "CallExpr" && call.fun === (indexed ?? selector) ? call : undefined,
      };
    });
}
