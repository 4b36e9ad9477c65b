import type { Expr, Node } from "./syntax";
import { isExpr, unparen } from "./tree";

/** What tells two nodes of one kind apart, beside their children. */
function detail(node: Node): unknown {
  switch (node.kind) {
    case "Ident":
      return node.obj ?? node;
    case "BasicLit":
      return node.value;
    case "UnaryExpr":
    case "BinaryExpr":
      return node.op;
    case "SliceExpr":
      return [node.low, node.high, node.max].map(Boolean).join();
    case "CallExpr":
      return node.ellipsis === undefined;
    case "FuncLit":
    case "ChanType":
    case "BadExpr":
      return node;
    default:
      return undefined;
  }
}

/** Whether two expressions are written alike and name the same things. `alike` may pair up parts that differ. */
export function sameExpr(a: Expr | undefined, b: Expr | undefined, alike?: (a: Expr, b: Expr) => boolean): boolean {
  if (!a || !b) return false;
  const [ours, theirs] = [unparen(a), unparen(b)];
  if (alike?.(ours, theirs)) return true;
  if (ours.kind !== theirs.kind || detail(ours) !== detail(theirs)) return false;
  return (
    ours.children.length === theirs.children.length &&
    ours.children.every((child, i) => {
      const other = theirs.children[i];
      return !!other && isExpr(child) && isExpr(other) && sameExpr(child, other, alike);
    })
  );
}
