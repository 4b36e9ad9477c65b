import { INVALID, basic, type Equality, type MapType, type Method, type SliceType, type Type } from "./types";

const SIGNED = ["int", "int8", "int16", "int32", "int64", "rune", "untyped int", "untyped rune"];
const UNSIGNED = ["uint", "uint8", "uint16", "uint32", "uint64", "uintptr", "byte"];
const FLOATS = ["float32", "float64", "untyped float"];
const COMPLEXES = ["complex64", "complex128", "untyped complex"];
const STRINGS = ["string", "untyped string"];
const DEFAULTS: Record<string, string> = {
  "untyped bool": "bool",
  "untyped int": "int",
  "untyped rune": "rune",
  "untyped float": "float64",
  "untyped complex": "complex128",
  "untyped string": "string",
};

/** A type parameter is its own underlying type here; see `typeTerms` and `coreType`. */
export function underlying(type: Type): Type {
  return type.kind === "named" ? (type.underlying ?? INVALID) : type;
}

/** The terms that limit a constraint or a type parameter; undefined where none do. */
export function typeTerms(type: Type): { tilde: boolean; type: Type }[] | undefined {
  const shape = underlying(type.kind === "typeParam" ? type.constraint : type);
  if (shape.kind === "union") {
    const parts = shape.terms.map((term) => (isInterface(term.type) ? typeTerms(term.type) : [term]));
    return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
  }
  if (shape.kind !== "interface") return [{ tilde: false, type }];
  // Of several limits, any one gives a superset, and the shortest is the nearest.
  const limits = shape.embeddeds.map(typeTerms).filter((terms) => terms !== undefined);
  return limits.sort((a, b) => a.length - b.length)[0];
}

/** The underlying type; for a type parameter, the one that its constraint allows, as with `S ~[]E`. */
export function coreType(type: Type): Type {
  if (type.kind !== "typeParam") return underlying(type);
  const [only, ...more] = typeTerms(type) ?? [];
  return only && more.length === 0 ? underlying(only.type) : INVALID;
}

export function asSlice(type: Type): SliceType | undefined {
  const core = coreType(type);
  return core.kind === "slice" ? core : undefined;
}

export function asMap(type: Type): MapType | undefined {
  const core = coreType(type);
  return core.kind === "map" ? core : undefined;
}

function isBasic(type: Type, names: string[]): boolean {
  if (type.kind === "typeParam") return typeTerms(type)?.every((term) => isBasic(term.type, names)) ?? false;
  const shape = underlying(type);
  return shape.kind === "basic" && names.includes(shape.name);
}

export const isInteger = (type: Type): boolean => isBasic(type, [...SIGNED, ...UNSIGNED]);
export const isUnsigned = (type: Type): boolean => isBasic(type, UNSIGNED);
export const isFloat = (type: Type): boolean => isBasic(type, FLOATS);
export const isNumeric = (type: Type): boolean => isBasic(type, [...SIGNED, ...UNSIGNED, ...FLOATS, ...COMPLEXES]);
export const isString = (type: Type): boolean => isBasic(type, STRINGS);
export const isBoolean = (type: Type): boolean => isBasic(type, ["bool", "untyped bool"]);
export const isOrdered = (type: Type): boolean => isBasic(type, [...SIGNED, ...UNSIGNED, ...FLOATS, ...STRINGS]);
export const isUntyped = (type: Type): boolean => type.kind === "basic" && type.name.startsWith("untyped");
export const isInterface = (type: Type): boolean => underlying(type).kind === "interface";

export function isEmptyInterface(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === "interface" && shape.methods.length === 0 && !shape.constraintOnly;
}

export function isNilable(type: Type): boolean {
  return (
    ["pointer", "slice", "map", "chan", "func", "interface"].includes(coreType(type).kind) ||
    isBasic(type, ["unsafe.Pointer"])
  );
}

/** The type that `x := value` would get. */
export function defaultType(type: Type): Type {
  return type.kind === "basic" ? basic(DEFAULTS[type.name] ?? type.name) : type;
}

export function equalityOf(type: Type): Equality {
  switch (type.kind) {
    case "named":
    case "typeParam":
      return type.equality;
    case "basic":
      return isBasic(type, [...FLOATS, ...COMPLEXES]) ? "nan" : "plain";
    case "pointer":
    case "chan":
      return "plain";
    case "interface":
      return "panics";
    case "array":
      return equalityOf(type.elem);
    case "struct": {
      const all = type.fields.map((field) => equalityOf(field.type));
      const worstFirst: Equality[] = ["none", "panics", "nan"];
      return worstFirst.find((each) => all.includes(each)) ?? "plain";
    }
    default:
      return "none";
  }
}

/** Whether the type satisfies `comparable`. Interfaces do so only from Go 1.20. */
export function satisfiesComparable(type: Type, goVersion: number): boolean {
  const equality = equalityOf(type);
  return equality !== "none" && (equality !== "panics" || goVersion >= 20 || type.kind === "typeParam");
}

/** The method set of a value of the type; an addressable value also has its pointer's methods. */
export function methodsOf(type: Type, addressable = false): Method[] {
  if (type.kind === "typeParam") return methodsOf(type.constraint);
  if (type.kind === "pointer")
    return type.elem.kind === "named" && !isInterface(type.elem) ? methodsOf(type.elem, true) : [];
  const shape = underlying(type);
  if (shape.kind === "interface") return shape.methods;
  return type.kind === "named" ? (type.methods ?? []).filter((method) => addressable || !method.needsPointer) : [];
}

/** The types that this one is written with. It stops at names, so walking these always ends. */
export function partsOf(type: Type): Type[] {
  switch (type.kind) {
    case "pointer":
    case "slice":
    case "array":
    case "chan":
      return [type.elem];
    case "map":
      return [type.key, type.elem];
    case "tuple":
      return type.types;
    case "func":
      return [...type.params, ...type.results];
    case "struct":
      return type.fields.map((field) => field.type);
    case "interface":
      return [...type.methods.map((method) => method.type), ...type.embeddeds.filter((each) => !isInterface(each))];
    case "union":
      return type.terms.map((term) => term.type);
    case "named":
      return type.typeArgs;
    default:
      return [];
  }
}

export function mentionsType(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => mentionsType(part, test));
}

/** False where an error, a missing dependency or cgo hides part of the type. */
export function isKnown(type: Type): boolean {
  return !mentionsType(
    type,
    (part) => part.kind === "invalid" || (part.kind === "named" && part.underlying?.kind === "invalid"),
  );
}
