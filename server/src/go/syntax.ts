/**
 * Go's syntax, with the node and field names of go/ast, except that `Type` is `typeExpr` and `Kind` is `token`:
 * `type` is what the checker inferred. A field that holds a number is the offset of that token.
 */
import type { TypedFile } from "./program";
import type { Span } from "./source";
import type { Obj, Type } from "./types";

interface Base<Kind extends string> extends Span {
  kind: Kind;
  file: TypedFile;
  /** Undefined for a top-level declaration. */
  parent: Node | undefined;
  children: Node[];
}

interface Typed<Kind extends string> extends Base<Kind> {
  /** Invalid where unknown. A constant has the type that it takes in its context; `v, ok := m[k]` gives a tuple. */
  type: Type;
  /** "variable" means addressable. Unset for other values, and for the names on the left of `:=` and `=`. */
  mode?: "type" | "builtin" | "nil" | "variable";
  /** The exact value of a constant: `3`, `"a"`, `true`. */
  constant?: string;
}

export interface Ident extends Typed<"Ident"> {
  name: string;
  obj?: Obj;
  /** This is the object's declaration. */
  defines?: boolean;
  /** For an embedded field, the field; `obj` is its type. */
  embeds?: Obj;
  /** For a generic function or type, the arguments, whether written or inferred. */
  typeArgs?: Type[];
}

export type BasicLit = Typed<"BasicLit"> & { token: "INT" | "FLOAT" | "IMAG" | "CHAR" | "STRING"; value: string };
export type FuncLit = Typed<"FuncLit"> & { typeExpr: FuncType; body: BlockStmt };
export type CompositeLit = Typed<"CompositeLit"> & { typeExpr?: Expr; elts: Expr[] };
export type ParenExpr = Typed<"ParenExpr"> & { x: Expr };
export type SelectorExpr = Typed<"SelectorExpr"> & {
  x: Expr;
  sel: Ident;
  /** Unset for `pkg.Name`. */
  selects?: "field" | "method" | "methodExpr";
  /** It goes through a pointer. */
  indirect?: boolean;
  /** It goes through an embedded field. */
  promoted?: boolean;
};
export type IndexExpr = Typed<"IndexExpr"> & { x: Expr; index: Expr };
export type IndexListExpr = Typed<"IndexListExpr"> & { x: Expr; indices: Expr[] };
export type SliceExpr = Typed<"SliceExpr"> & { x: Expr; low?: Expr; high?: Expr; max?: Expr };
/** `typeExpr` is unset in `x.(type)`. */
export type TypeAssertExpr = Typed<"TypeAssertExpr"> & { x: Expr; typeExpr?: Expr; lparen: number; rparen: number };
export type CallExpr = Typed<"CallExpr"> & {
  fun: Expr;
  args: Expr[];
  lparen: number;
  rparen: number;
  ellipsis?: number;
};
export type StarExpr = Typed<"StarExpr"> & { x: Expr };
export type UnaryExpr = Typed<"UnaryExpr"> & { op: string; x: Expr };
export type BinaryExpr = Typed<"BinaryExpr"> & { op: string; x: Expr; y: Expr };
export type KeyValueExpr = Typed<"KeyValueExpr"> & { key: Expr; value: Expr };
export type Ellipsis = Typed<"Ellipsis"> & { elt?: Expr };
/** A slice type where `len` is unset. */
export type ArrayType = Typed<"ArrayType"> & { len?: Expr; elt: Expr };
export type StructType = Typed<"StructType"> & { fields: FieldList };
/** In a declaration it starts at `func`, so its span covers the receiver and the name. */
export type FuncType = Typed<"FuncType"> & { typeParams?: FieldList; params: FieldList; results?: FieldList };
export type InterfaceTypeExpr = Typed<"InterfaceType"> & { methods: FieldList };
export type MapTypeExpr = Typed<"MapType"> & { key: Expr; value: Expr };
export type ChanType = Typed<"ChanType"> & { dir: number; value: Expr };

export type Expr =
  | Typed<"BadExpr">
  | Ident
  | BasicLit
  | FuncLit
  | CompositeLit
  | ParenExpr
  | SelectorExpr
  | IndexExpr
  | IndexListExpr
  | SliceExpr
  | TypeAssertExpr
  | CallExpr
  | StarExpr
  | UnaryExpr
  | BinaryExpr
  | KeyValueExpr
  | Ellipsis
  | ArrayType
  | StructType
  | FuncType
  | InterfaceTypeExpr
  | MapTypeExpr
  | ChanType;

export type DeclStmt = Base<"DeclStmt"> & { decl: GenDecl };
export type LabeledStmt = Base<"LabeledStmt"> & { label: Ident; colon: number; stmt: Stmt };
export type ExprStmt = Base<"ExprStmt"> & { x: Expr };
export type SendStmt = Base<"SendStmt"> & { chan: Expr; value: Expr };
export type IncDecStmt = Base<"IncDecStmt"> & { x: Expr; tok: "++" | "--" };
export type AssignStmt = Base<"AssignStmt"> & { lhs: Expr[]; tok: string; rhs: Expr[] };
export type GoStmt = Base<"GoStmt"> & { call: CallExpr };
export type DeferStmt = Base<"DeferStmt"> & { call: CallExpr };
export type ReturnStmt = Base<"ReturnStmt"> & { results: Expr[] };
export type BranchStmt = Base<"BranchStmt"> & { tok: "break" | "continue" | "goto" | "fallthrough"; label?: Ident };
export type BlockStmt = Base<"BlockStmt"> & { list: Stmt[] };
export type IfStmt = Base<"IfStmt"> & { init?: Stmt; cond: Expr; body: BlockStmt; else?: Stmt };
/** `list` is empty for `default`. In a type switch, `implicit` is the clause's own variable. */
export type CaseClause = Base<"CaseClause"> & { list: Expr[]; colon: number; body: Stmt[]; implicit?: Obj };
export type SwitchStmt = Base<"SwitchStmt"> & { init?: Stmt; tag?: Expr; body: BlockStmt };
export type TypeSwitchStmt = Base<"TypeSwitchStmt"> & { init?: Stmt; assign: Stmt; body: BlockStmt };
export type CommClause = Base<"CommClause"> & { comm?: Stmt; colon: number; body: Stmt[] };
export type SelectStmt = Base<"SelectStmt"> & { body: BlockStmt };
export type ForStmt = Base<"ForStmt"> & { init?: Stmt; cond?: Expr; post?: Stmt; body: BlockStmt };
export type RangeStmt = Base<"RangeStmt"> & { key?: Expr; value?: Expr; tok?: ":=" | "="; x: Expr; body: BlockStmt };

export type Stmt =
  | Base<"BadStmt">
  | Base<"EmptyStmt">
  | DeclStmt
  | LabeledStmt
  | ExprStmt
  | SendStmt
  | IncDecStmt
  | AssignStmt
  | GoStmt
  | DeferStmt
  | ReturnStmt
  | BranchStmt
  | BlockStmt
  | IfStmt
  | CaseClause
  | SwitchStmt
  | TypeSwitchStmt
  | CommClause
  | SelectStmt
  | ForStmt
  | RangeStmt;

/** A doc comment lies before its owner's span, and is not among its children. */
interface Documented {
  doc?: Span;
}

/** `implicit` is the variable of a parameter or result that has no name. */
export type Field = Base<"Field"> & Documented & { names: Ident[]; typeExpr: Expr; tag?: BasicLit; implicit?: Obj };
/** Its span includes the brackets, where it has any. */
export type FieldList = Base<"FieldList"> & { list: Field[] };

/** `implicit` is the package name of an import that has no `name`. */
export type ImportSpec = Base<"ImportSpec"> & Documented & { name?: Ident; path: BasicLit; implicit?: Obj };
export type ValueSpec = Base<"ValueSpec"> & Documented & { names: Ident[]; typeExpr?: Expr; values: Expr[] };
/** `assign` is set for an alias. */
export type TypeSpec = Base<"TypeSpec"> &
  Documented & { name: Ident; typeParams?: FieldList; assign?: number; typeExpr: Expr };
export type Spec = ImportSpec | ValueSpec | TypeSpec;

export type GenDecl = Base<"GenDecl"> &
  Documented & { tok: "import" | "const" | "type" | "var"; lparen?: number; specs: Spec[]; rparen?: number };
export type FuncDecl = Base<"FuncDecl"> &
  Documented & { recv?: FieldList; name: Ident; typeExpr: FuncType; body?: BlockStmt };
export type Decl = Base<"BadDecl"> | GenDecl | FuncDecl;

export type Node = Expr | Stmt | Field | FieldList | Spec | Decl;
export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;
