/** Writes a helper's declaration. The patterns here read the catalogue's own text, never a user's. */
import { capitalize } from "../edits/names";
import type { Type } from "../go/types";
import type { Bindings, Helper } from "./helper";

/** The packages that the catalogue uses, and the Go 1.N that brought each. */
export const PACKAGES: Record<string, number> = { bytes: 0, sort: 0, cmp: 21, maps: 21, slices: 21 };

const QUALIFIER = new RegExp(`\\b(${Object.keys(PACKAGES).join("|")})\\.`, "g");
const DOC_WIDTH = 77;

export interface Form {
  name: string;
  /** The text of each type parameter's type, for the specialised form. */
  types?: Record<string, string>;
  /** What to write before a name of the package; by default, the package's name and a dot. */
  qualifier?(path: string): string;
}

export const qualify = (code: string, qualifier: (path: string) => string): string =>
  code.replace(QUALIFIER, (_, path: string) => qualifier(path));

export const packagesIn = (code: string): string[] => Array.from(code.matchAll(QUALIFIER), ([, path = ""]) => path);

export const wordsIn = (code: string): string[] => code.match(/(?<![.\w])[A-Za-z]\w*/g) ?? [];

const specialise = (code: string, types: Record<string, string>): string =>
  code.replace(/(?<![.\w])(?:[A-Z]|any)\b|(?<=\.\.\.)[A-Z]\b/g, (name) => types[name] ?? name);

function typeParamList({ typeParams }: Helper): string {
  const entries = Object.entries(typeParams);
  return entries
    .map(([name, constraint], i) => (entries[i + 1]?.[1] === constraint ? name : `${name} ${constraint}`))
    .join(", ");
}

/** The function, without its doc comment. */
export function renderFunction(helper: Helper, { name, types, qualifier }: Form): string {
  const params = helper.params.map(([each, type], i) =>
    helper.params[i + 1]?.[1] === type ? each : `${each} ${type}`,
  );
  const body = ((types && helper.specialisedBody) ?? helper.body).replace(/^(?!\w+:$)/gm, "\t");
  const generic = `${types ? "" : `[${typeParamList(helper)}]`}(${params.join(", ")}) ${helper.result} {\n${body}\n}`;
  const code = qualifier ? qualify(generic, qualifier) : generic;
  return `func ${name}${types ? specialise(code, { ...types, any: "interface{}" }) : code}`;
}

export function renderDeclaration(helper: Helper, form: Form): string {
  const lines = [""];
  for (const word of `${form.name} ${helper.doc}`.split(" ")) {
    const last = lines.pop() ?? "";
    lines.push(...(last.length + word.length >= DOC_WIDTH ? [last, ` ${word}`] : [`${last} ${word}`]));
  }
  return `${lines.map((line) => `//${line}\n`).join("")}${renderFunction(helper, form)}`;
}

function typeWord(type: Type): string {
  switch (type.kind) {
    case "basic":
    case "named":
    case "typeParam":
      return capitalize(type.name.split(".").at(-1) ?? "");
    case "pointer":
      return typeWord(type.elem);
    case "slice":
    case "array":
    case "chan":
    case "map":
      return typeWord(type.elem) + capitalize(type.kind);
    case "struct":
      return type.fields.length === 0 ? "Set" : "Struct";
    default:
      return type.kind === "interface" ? "Any" : capitalize(type.kind);
  }
}

/** What a specialised helper's name ends in: `Int64` in containsInt64, `StringInt` in keysStringInt. */
export function typeSuffix(helper: Helper, bindings: Bindings): string {
  const { S } = bindings;
  if (S?.kind === "named" && "S" in helper.typeParams) return typeWord(S);
  const letters = Object.keys(helper.typeParams).filter((letter) => letter !== "S" && letter !== "M");
  const words = letters.flatMap((letter) => (bindings[letter] ? typeWord(bindings[letter]) : []));
  if ("I" in helper.typeParams) return words.toReversed().join("To");
  return words.length === 2 && "E" in helper.typeParams
    ? words.join("K" in helper.typeParams ? "By" : "To")
    : words.join("");
}

/** The standard library's call, with the helper's parameters as its arguments. */
export function standardCall({ standard, params }: Helper): string | undefined {
  return standard?.call.replace(/\$(\d)/g, (_, n: string) => {
    const [name = "", type = ""] = params[Number(n) - 1] ?? [];
    return type.startsWith("...") ? `${name}...` : name;
  });
}
