import { coreType, isBoolean, isInterface, isNilable, isNumeric, isString } from "./type-queries";
import type { NamedType, Signature, Type } from "./types";

export interface TypeNaming {
  /** The name with its package's qualifier, without type arguments. */
  named(type: NamedType): string;
  emptyInterface: string;
}

/** Writes a type in Go's syntax. To write one into a file, use `FileEditor.typeText`, which sees to imports. */
export function printType(type: Type, naming: TypeNaming): string {
  const print = (each: Type): string => printType(each, naming);
  switch (type.kind) {
    case "invalid":
      return "invalid type";
    case "basic":
    case "typeParam":
      return type.name;
    case "pointer":
      return `*${print(type.elem)}`;
    case "slice":
      return `[]${print(type.elem)}`;
    case "array":
      return `[${type.length}]${print(type.elem)}`;
    case "map":
      return `map[${print(type.key)}]${print(type.elem)}`;
    case "chan": {
      const elem =
        type.elem.kind === "chan" && type.elem.dir === "receive" ? `(${print(type.elem)})` : print(type.elem);
      return `${{ both: "chan", send: "chan<-", receive: "<-chan" }[type.dir]} ${elem}`;
    }
    case "tuple":
      return `(${type.types.map(print).join(", ")})`;
    case "func":
      return `func${printSignature(type, naming)}`;
    case "struct": {
      const fields = type.fields.map(({ name, type, embedded, tag }) =>
        [embedded ? "" : name, print(type), tag && JSON.stringify(tag)].filter(Boolean).join(" "),
      );
      return fields.length > 0 ? `struct{ ${fields.join("; ")} }` : "struct{}";
    }
    case "interface": {
      const limits = type.embeddeds.filter((each) => !isInterface(each) || isConstraint(each)).map(print);
      const methods = type.methods.map(({ name, type }) => name + print(type).slice("func".length));
      if (type.implicit) return limits.join();
      return limits.length + methods.length > 0
        ? `interface{ ${[...limits, ...methods].join("; ")} }`
        : naming.emptyInterface;
    }
    case "union":
      return type.terms.map((term) => (term.tilde ? "~" : "") + print(term.type)).join(" | ");
    case "named":
      return naming.named(type) + (type.typeArgs.length > 0 ? `[${type.typeArgs.map(print).join(", ")}]` : "");
  }
}

function isConstraint(type: Type): boolean {
  const core = coreType(type);
  return core.kind === "interface" && core.constraintOnly;
}

function printSignature({ params, results, variadic }: Signature, naming: TypeNaming): string {
  const inputs = params.map((each, i) =>
    variadic && i === params.length - 1 && each.kind === "slice"
      ? `...${printType(each.elem, naming)}`
      : printType(each, naming),
  );
  const outputs = results.map((each) => printType(each, naming)).join(", ");
  return `(${inputs.join(", ")})${results.length > 1 ? ` (${outputs})` : outputs && ` ${outputs}`}`;
}

/** A type as a message or title shows it to someone working in the package with that import path. */
export function showType(type: Type, from: string): string {
  return printType(type, {
    named: ({ pkg, pkgName, name }) => (pkg === "" || pkg === from ? name : `${pkgName}.${name}`),
    emptyInterface: "any",
  });
}

/** An expression for the zero value. It is untyped where it can be; `text` gives the type's own text where it can't. */
export function zeroValue(type: Type, text: () => string | undefined): string | undefined {
  if (type.kind !== "typeParam") {
    if (isString(type)) return '""';
    if (isBoolean(type)) return "false";
    if (isNumeric(type)) return "0";
    if (isNilable(type)) return "nil";
  }
  const written = text();
  return written && (type.kind === "typeParam" ? `*new(${written})` : `${written}{}`);
}
