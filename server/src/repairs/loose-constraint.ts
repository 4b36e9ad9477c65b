import { touches } from "../go/source";
import { rootOf } from "../go/tree";
import { needsIn } from "./constraints/needs";
import { allows, tighten } from "./constraints/tighten";
import { mend, type Repair } from "./repair";

/** func same[T any](a, b T) bool { return a == b }   ⇒   func same[T comparable](a, b T) bool { return a == b } */
export const looseConstraint: Repair = {
  rule: "loose-constraint",
  summary: "A constraint is too loose for ==, <, arithmetic, a map key or another generic declaration.",
  diagnose(mistake) {
    const { error, snapshot } = mistake;
    const { param, use } =
      needsIn(rootOf(mistake.node)).findLast(
        (need) => touches(need.use.node, error) && !allows(need.param, need.use),
      ) ?? {};
    if (!param || !use) return;
    return {
      why: `generic code can do only what every type in the constraint of ${param.name} allows`,
      span: use.node.kind === "SwitchStmt" ? mistake.node : use.node,
      remedies: [
        {
          title: `Tighten the constraint of ${param.name}`,
          build: () => mend(mistake, "importers", (change) => tighten(param, use.node, snapshot, change)),
        },
      ],
    };
  },
};
