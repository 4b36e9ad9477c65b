/** In `sum / len(xs)` and `i * xs[i]`, the element doesn't become a count: the count is converted instead. */
import type { Expr } from "../../go/syntax";
import { underlying } from "../../go/type-queries";
import { identical } from "../../go/type-relations";
import { basic } from "../../go/types";
import type { Flow } from "./flow";
import type { Slot } from "./slot";

/** A product or quotient of ints, whose classes are joined once it is known which of them count. */
export interface Product {
  result: Slot;
  factors: Expr[];
}

export const mayScale = (op: string, factor: Expr): boolean =>
  (op === "*" || op === "/") && factor.constant === undefined && identical(factor.type, basic("int"));

export function settleProducts(flow: Flow): void {
  const counts = (factor: Expr): boolean => flow.slotOf(factor)?.has("index", "subscript") ?? false;
  const join = ({ result }: Product, factors: Expr[]): void => {
    for (const factor of factors) flow.slotOf(factor)?.unify(result);
  };
  const isElement = (slot: Slot): boolean =>
    flow.annotations
      .flatMap((each) => each.slot.tree)
      .some(
        (each) => ["slice", "array", "map"].includes(underlying(each.type).kind) && each.parts.at(-1) === slot.root,
      );
  const isCount = ({ result }: Product): boolean => result.has("index");

  let open = flow.products;
  // The factors of `xs[row*width]` count too, and may be products themselves.
  for (let next = open.find(isCount); next; next = open.find(isCount)) {
    join(next, next.factors);
    open = open.filter((each) => each !== next);
  }
  for (const product of open) {
    const values = product.factors.filter((factor) => !counts(factor));
    join(product, values);
  }
  for (const product of open) {
    const { result } = product;
    const scales = product.factors.filter(counts);
    if (isCount(product) || !isElement(result)) join(product, scales);
    else for (const node of scales) result.add({ kind: "defaulted", node });
  }
}
