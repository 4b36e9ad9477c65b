/** The container's code that behaves otherwise for `any` than for a concrete type argument. */
import type { Expr, Node } from "../../../go/syntax";
import { calleeName, enclosing, fieldsOf, findAll, objectOf, rootOf } from "../../../go/tree";
import { partsOf } from "../../../go/type-queries";
import type { Type } from "../../../go/types";
import { HEAP_METHODS, isOfStore } from "../stores";
import type { UserFlow } from "./classes";
import type { Leak, Survey } from "./holes";
import { destinationOf } from "./values";

const parametersIn = (type: Type): string[] =>
  type.kind === "typeParam" ? [type.name] : partsOf(type).flatMap(parametersIn);

/** Whether the interface that a value goes to keeps its type from everyone. */
function isDiscreet(value: Expr, survey: Survey): boolean {
  const place = destinationOf(value, 0);
  if (place?.kind === "SelectorExpr") return isOfStore(place.sel.obj);
  const callee = place?.kind === "CallExpr" ? calleeName(place)?.obj : undefined;
  const prints = callee?.pkg === "fmt" && /print|Errorf/i.test(callee.name);
  return isOfStore(callee) || callee?.pkg === "sort" || (prints && !survey.isSparse);
}

/** json.Unmarshal fills a []any otherwise than a []int, and an assertion to *node[any] fails on a *node[int]. */
function boxings(users: UserFlow, survey: Survey): Leak[] {
  return users.boxings.flatMap(({ from: { type }, node }) =>
    type.kind === "typeParam" || isDiscreet(node, survey) ? [] : { node, type },
  );
}

/** A heap's `Push(x any)` takes values of any type, which no type argument stops. */
function entrances({ flow }: UserFlow): Leak[] {
  const assertions = flow.decls.flatMap((decl) => findAll(decl, "TypeAssertExpr"));
  return assertions.flatMap((node) => {
    const params = fieldsOf(enclosing(node, "FuncDecl")?.typeExpr.params);
    return node.typeExpr && params.some(({ obj }) => obj === objectOf(node.x))
      ? { node, type: node.typeExpr.type }
      : [];
  });
}

/** For each type parameter's name, a place that keeps all users from narrowing it. */
export function leaksOf(users: UserFlow, survey: Survey): Map<string, Node> {
  const selectors = users.flow.decls.flatMap((decl) => findAll(decl, "SelectorExpr"));
  const called = new Set(selectors.flatMap(({ sel, selects }) => (selects ? sel.name : [])));
  // A method that nothing names runs only through an interface: for container/heap, or for a user that keeps any.
  const mayRun =
    (exceptions: string[]) =>
    ({ node }: Leak): boolean => {
      const home = rootOf(node);
      if (!users.isGeneric(home) || home.kind !== "FuncDecl") return false;
      return !home.recv || called.has(home.name.name) || exceptions.includes(home.name.name);
    };
  const leaks = [
    ...survey.leaks.filter(mayRun(HEAP_METHODS)),
    ...[...boxings(users, survey), ...entrances(users)].filter(mayRun([])),
  ];
  return new Map(leaks.reverse().flatMap(({ node, type }) => parametersIn(type).map((name) => [name, node])));
}
