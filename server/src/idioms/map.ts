import type { Stmt } from "../go/syntax";
import { appendEntries, appendMapped } from "../helpers/catalogue/exact";
import { map } from "../helpers/catalogue/slices";
import { addsElement, asBuilder } from "./forms/builders";
import { functionOf } from "./forms/closures";
import { builderMatch, type Recipe } from "./forms/results";
import type { Match } from "./match";

/**
 *  out := make([]R, len(s))
 *  for i, x := range s { out[i] = f(x) }   ⇒   out := mapSlice(s, f)
 */
export function matchMap(statement: Stmt): Match | undefined {
  const builder = asBuilder(statement);
  if (!builder || addsElement(builder)) return undefined;
  const { loop, steps, value, outElement: R } = builder;
  const f = functionOf(loop, steps, value, R);
  if (!f) return undefined;
  const helpers: Omit<Recipe, "args"> = loop.keyType
    ? { exact: appendEntries, bindings: { K: loop.keyType, V: loop.elementType, R } }
    : { short: map, exact: appendMapped, bindings: { E: loop.elementType, R } };
  return builderMatch("map", builder, [{ ...helpers, args: [loop.operand, f.piece], keeps: "all" }], true);
}
