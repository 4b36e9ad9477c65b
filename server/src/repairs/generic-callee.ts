import { genericizeCallee } from "../genericize/functions/callee";
import { isEmptyInterface, mentionsType } from "../go/type-queries";
import { asMismatchedArgument, loadCallee, whyMismatched } from "./callee";
import { genericizeInterfaces } from "./interfaces";
import { firstOf, type Remedy, type Repair } from "./repair";

/** func has(xs []any, v any) bool; has([]int{1}, 1)   ⇒   func has[T comparable](xs []T, v T) bool */
export const genericCallee: Repair = {
  rule: "generic-callee",
  summary: "A function of the workspace is called with another element type than it declares.",
  diagnose(mistake) {
    const argument = asMismatchedArgument(mistake);
    const callee = argument?.name.obj;
    if (!argument || callee?.kind !== "func" || argument.signature.typeParams.length > 0) return;
    const { call, value, wanted } = argument;

    const build: Remedy["build"] = async () =>
      (await loadCallee(argument, mistake)) &&
      firstOf([
        async () => (mentionsType(wanted, isEmptyInterface) ? genericizeInterfaces(callee, mistake) : undefined),
        () => genericizeCallee(call, [mistake.error], mistake),
      ]);
    return { why: whyMismatched(value, wanted), remedies: [{ title: `Make ${callee.name} generic`, build }] };
  },
};
