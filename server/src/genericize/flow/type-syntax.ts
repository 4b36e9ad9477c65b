import type { Expr, Ident } from "../../go/syntax";
import { fieldsOf, unparen } from "../../go/tree";
import type { Obj } from "../../go/types";

/** The syntax of one part of a type. The names of `a, b int` give two, with the same `typeExpr`. */
export interface WrittenPart {
  typeExpr: Expr;
  name?: Ident;
  obj?: Obj;
}

/** The parts of a written type, in the order of its slot's parts. A name has none, whatever it stands for. */
export function writtenParts(expr: Expr): WrittenPart[] {
  const plain = (...all: (Expr | undefined)[]): WrittenPart[] =>
    all.flatMap((typeExpr) => (typeExpr ? { typeExpr } : []));
  const bare = unparen(expr);
  switch (bare.kind) {
    case "StarExpr":
      return plain(bare.x);
    case "ArrayType":
    case "Ellipsis":
      return plain(bare.elt);
    case "ChanType":
      return plain(bare.value);
    case "MapType":
      return plain(bare.key, bare.value);
    case "IndexExpr":
      return plain(bare.index);
    case "IndexListExpr":
      return plain(...bare.indices);
    case "FuncType":
      return [...fieldsOf(bare.params), ...fieldsOf(bare.results)];
    case "StructType":
      return fieldsOf(bare.fields);
    default:
      return [];
  }
}
