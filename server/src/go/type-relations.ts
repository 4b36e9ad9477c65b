import { isNilable, isUntyped, methodsOf, partsOf, underlying } from "./type-queries";
import type { Member, Type } from "./types";

const SYNONYMS: Record<string, string> = { byte: "uint8", rune: "int32" };
const memberNames = (members: Member[]): string => members.map(({ name, pkg }) => `${pkg}.${name}`).join();

/** What must agree, apart from the parts, for two types to be identical. */
function label(type: Type): string {
  switch (type.kind) {
    case "basic":
      return SYNONYMS[type.name] ?? type.name;
    case "array":
      return String(type.length);
    case "chan":
      return type.dir;
    case "func":
      return `${type.params.length} ${type.variadic}`;
    case "struct":
      return JSON.stringify([memberNames(type.fields), type.fields.map(({ embedded, tag }) => [embedded, tag])]);
    case "interface":
      return `${memberNames(type.methods)} ${type.comparable}`;
    case "union":
      return type.terms.map((term) => term.tilde).join();
    case "named":
    case "typeParam":
      return type.id;
    default:
      return "";
  }
}

/** Whether two types are the same but for their parts, and each pair of those passes the test. */
export function everyPart(a: Type, b: Type, test: (ours: Type, theirs: Type) => boolean): boolean {
  if (a.kind !== b.kind || a.kind === "invalid" || label(a) !== label(b)) return false;
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return ours.length === theirs.length && ours.every((part, i) => theirs[i] !== undefined && test(part, theirs[i]));
}

/** Go's type identity, also across loads. An invalid type is identical to nothing. */
export function identical(a: Type, b: Type): boolean {
  return everyPart(a, b, identical);
}

/** A string that is equal for identical types, to key a Map with. */
export function typeKey(type: Type): string {
  return `${type.kind}<${label(type)}>(${partsOf(type).map(typeKey).join()})`;
}

/** Whether the type has every method of the interface. */
export function implementsInterface(type: Type, target: Type): boolean {
  const wanted = underlying(target);
  const own = methodsOf(type);
  return (
    wanted.kind === "interface" &&
    wanted.methods.every((need) =>
      own.some((has) => has.name === need.name && has.pkg === need.pkg && identical(has.type, need.type)),
    )
  );
}

/** Assignability of a typed value or nil. Where type parameters make it subtle, the answer is no. */
export function assignable(from: Type, to: Type): boolean {
  if (isUntyped(from)) return from.kind === "basic" && from.name === "untyped nil" && isNilable(to);
  if (identical(from, to) || implementsInterface(from, to)) return true;
  const hasName = (type: Type): boolean => ["named", "basic", "typeParam"].includes(type.kind);
  if (hasName(from) && hasName(to)) return false;
  const [source, target] = [underlying(from), underlying(to)];
  if (source.kind === "chan" && target.kind === "chan" && source.dir === "both")
    return identical(source.elem, target.elem);
  return identical(source, target);
}
