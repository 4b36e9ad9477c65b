import { destinationType } from "../go/destination";
import { ownPath } from "../go/program";
import { isExpr, textOf } from "../go/tree";
import { asMap, asSlice, isInterface } from "../go/type-queries";
import { assignable, identical } from "../go/type-relations";
import { showType } from "../go/type-text";
import type { Type } from "../go/types";
import { convertValues } from "../helpers/catalogue/exact";
import { convert } from "../helpers/catalogue/interfaces";
import { chooseHelper, type HelperUse } from "../helpers/choice";
import { ownHelpersOf } from "../idioms/own-helpers";
import { whyMismatched } from "./callee";
import { CODES, mend, type Repair } from "./repair";
import { isWrittenTo } from "./writes";

/** The helper would compile for elements that lack the interface's methods too, and then panic. */
const boxes = (from: Type, to: Type): boolean => isInterface(to) && assignable(from, to);

function conversionOf(given: Type, wanted: Type): HelperUse | undefined {
  const [slice, slices] = [asSlice(given), asSlice(wanted)];
  if (slice && slices && boxes(slice.elem, slices.elem))
    return { helper: convert, bindings: { I: slices.elem, E: slice.elem } };
  const [map, maps] = [asMap(given), asMap(wanted)];
  return map && maps && identical(map.key, maps.key) && boxes(map.elem, maps.elem)
    ? { helper: convertValues, bindings: { I: maps.elem, K: map.key, V: map.elem } }
    : undefined;
}

/** fmt.Println(words...)   ⇒   fmt.Println(convert[any](words)...) */
export const convertElements: Repair = {
  rule: "convert-elements",
  summary: "A typed slice or map stands where one of interfaces is needed.",
  diagnose(mistake) {
    const { node, error, snapshot, preferences } = mistake;
    if (error.code !== CODES.incompatibleAssign || !isExpr(node)) return;
    const wanted = destinationType(node);
    const use = wanted && conversionOf(node.type, wanted);
    if (!wanted || !use) return;
    const { file } = node;
    const build = (): ReturnType<typeof mend> =>
      mend(mistake, "files", async (change) => {
        if (await isWrittenTo(node, mistake)) return false;
        const pkg = await snapshot.load({ dir: file.pkg.dir, select: [{ helpers: true }] });
        const site = { file, at: node.start, own: ownHelpersOf(pkg), helperFile: preferences.helperFile };
        const choice = chooseHelper([use], site);
        if (choice) change.in(file).replace(node, choice.write(change, [textOf(node)]));
        return !!choice;
      });
    const title = `Copy the elements into a new ${showType(wanted, ownPath(file))}`;
    return { why: whyMismatched(node, wanted), remedies: [{ title, build }] };
  },
};
