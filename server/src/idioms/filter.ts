import type { Stmt } from "../go/syntax";
import { appendIf } from "../helpers/catalogue/exact";
import { filter } from "../helpers/catalogue/slices";
import { addsElement, asBuilder, canKeep } from "./forms/builders";
import { predicateOf } from "./forms/closures";
import { builderMatch } from "./forms/results";
import type { Match } from "./match";

/**
 *  var out []T
 *  for _, x := range s { if p(x) { out = append(out, x) } }   ⇒   out := filter(s, p)
 */
export function matchFilter(statement: Stmt): Match | undefined {
  const builder = asBuilder(statement);
  if (!builder || !addsElement(builder) || !canKeep(builder)) return undefined;
  const { loop, steps } = builder;
  const keep = predicateOf(loop, steps);
  const bindings = { S: loop.operandType, E: loop.elementType };
  return (
    keep &&
    builderMatch(
      "filter",
      builder,
      [{ short: filter, exact: appendIf, bindings, args: [loop.operand, keep.piece] }],
      true,
    )
  );
}
