/** Go's types, with aliases resolved. Compare them with `identical`, never with `===`. */
export type Type =
  | { kind: "invalid" }
  /** `name` is as Go prints it: "int", "byte", "untyped float", "unsafe.Pointer". */
  | { kind: "basic"; name: string }
  | { kind: "pointer"; elem: Type }
  | SliceType
  | { kind: "array"; elem: Type; length: number }
  | MapType
  | { kind: "chan"; elem: Type; dir: "both" | "send" | "receive" }
  | { kind: "tuple"; types: Type[] }
  | Signature
  | { kind: "struct"; fields: StructField[] }
  | InterfaceType
  | { kind: "union"; terms: { tilde: boolean; type: Type }[] }
  | TypeParam
  | NamedType;

export interface SliceType {
  kind: "slice";
  elem: Type;
}

export interface MapType {
  kind: "map";
  key: Type;
  elem: Type;
}

export interface Signature {
  kind: "func";
  /** The last is a slice when `variadic`. */
  params: Type[];
  results: Type[];
  variadic: boolean;
  typeParams: Type[];
}

export interface Member {
  name: string;
  type: Type;
  /** The declaring package's path, for an unexported name. */
  pkg?: string;
}

export interface StructField extends Member {
  embedded: boolean;
  tag: string;
}

export interface Method extends Member {
  /** Only in the method set of the pointer. */
  needsPointer?: boolean;
}

export interface InterfaceType {
  kind: "interface";
  /** All of them, embedded interfaces' too. */
  methods: Method[];
  embeddeds: Type[];
  /** Every type in its type set is comparable. */
  comparable: boolean;
  /** It has a union or `comparable`, so it can only constrain. */
  constraintOnly: boolean;
  /** Written without `interface{}`, as in `[S ~[]E]`. */
  implicit: boolean;
}

/** What `==` does: doesn't compile, may panic (interfaces), may miss NaN, or none of these. */
export type Equality = "none" | "panics" | "nan" | "plain";

export interface TypeParam {
  kind: "typeParam";
  name: string;
  /** Its declaration's `Obj.key`. Each method's receiver declares its own. */
  id: string;
  index: number;
  constraint: Type;
  equality: Equality;
}

/**
 * A type that the syntax mentions, or an element of one, is whole. One reached only through a field or an interface's
 * method has no `methods`; one reached through two such steps, or a named type's method, has no `underlying` either.
 */
export interface NamedType {
  kind: "named";
  name: string;
  /** The same for all instances of one declaration. */
  id: string;
  /** The package's path; empty for `error` and `comparable`. */
  pkg: string;
  pkgName: string;
  /** Declared inside a function. */
  local: boolean;
  equality: Equality;
  typeArgs: Type[];
  typeParams: Type[];
  underlying?: Type;
  methods?: Method[];
}

/** A declared thing. Within one load, the same declaration is the same object, in every package and test variant. */
export interface Obj {
  kind: "var" | "field" | "const" | "func" | "method" | "type" | "package" | "label" | "builtin" | "nil";
  name: string;
  /** Identifies the declaration across loads of the same text. */
  key: string;
  pkg: string;
  scope: "universe" | "package" | "local" | "member";
  /** For a member of a generic type, the type as declared. */
  type: Type;
  /** The file that declares it. */
  path?: string;
  alias?: boolean;
  /** For a package name, the imported path. */
  imported?: string;
}

export const INVALID: Type = { kind: "invalid" };
export const basic = (name: string): Type => ({ kind: "basic", name });
export const sliceOf = (elem: Type): SliceType => ({ kind: "slice", elem });
export const ANY: InterfaceType = {
  kind: "interface",
  methods: [],
  embeddeds: [],
  comparable: false,
  constraintOnly: false,
  implicit: false,
};
