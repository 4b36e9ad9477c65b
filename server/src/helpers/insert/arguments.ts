/** Writes the arguments of a new call: placeholders whose defaults compile, and function literals. */
import type { Change } from "../../edits/change";
import type { FileEditor } from "../../edits/file-editor";
import { freshName } from "../../edits/names";
import { ownPath } from "../../go/program";
import { importPathOf, importsOf, localsAt } from "../../go/scope";
import { objectOf } from "../../go/tree";
import { mentionsType } from "../../go/type-queries";
import { identical } from "../../go/type-relations";
import { zeroValue } from "../../go/type-text";
import { basic, type Obj, type Type } from "../../go/types";
import { escapeSnippet, tabStop } from "../snippet-syntax";
import type { Subject } from "./collection";

/** Go allows no NUL in its source, so a pair of them can mark a placeholder in any text. */
const MARK = "\0";
const INDEX_NAMES = ["i", "j", "idx", "index", "pos"];
/** gofmt breaks a function literal of over 100 characters, and the user has yet to type into this one. */
const ONE_LINE = 80;

export class Arguments {
  private readonly defaults: string[] = [];
  private readonly names = new Set<string>();
  /** The types written so far, whose packages stay in use whatever the user types. */
  private readonly written: Type[] = [];
  private readonly locals: Map<string, Obj>;
  private readonly editor: FileEditor;

  constructor(
    readonly change: Change,
    private readonly subject: Subject,
    /** Whether the user will get the placeholders, and not just their defaults. */
    private readonly editable: boolean,
  ) {
    this.editor = change.in(subject.site.file);
    this.locals = localsAt(subject.site.file, subject.site.at);
  }

  /** The cursor visits placeholders in the order that they were made. */
  placeholder(text: string): string {
    return `${MARK}${this.defaults.push(text) - 1}${MARK}`;
  }

  /** A package's function, such as `bytes.Equal`. */
  qualified(path: string, name: string): string {
    return this.editor.qualifier(path, this.subject.site.at) + name;
  }

  /** The caller has made sure that it can be written. */
  type(type: Type): string {
    this.written.push(type);
    return this.editor.typeText(type, this.subject.site.at) ?? "";
  }

  /** Before generics the helper is written for this one type, so the user can't change it. */
  editableType(type: Type): string {
    return this.subject.site.file.goVersion >= 18 ? this.placeholder(this.type(type)) : this.type(type);
  }

  /** The nearest variable of the type, other than the collection. */
  variable(type: Type, names?: string[]): string | undefined {
    const own = objectOf(this.subject.expr);
    return [...this.locals.values()].findLast(
      (obj) => obj.kind === "var" && obj !== own && identical(obj.type, type) && (names?.includes(obj.name) ?? true),
    )?.name;
  }

  /** A placeholder for a value of the type: a variable in scope, or else its zero. */
  value(type: Type): string {
    return this.placeholder(this.variable(type) ?? this.zero(type) ?? `${this.operand()}[0]`);
  }

  index(): string {
    return this.placeholder(this.variable(basic("int"), INDEX_NAMES) ?? "0");
  }

  /** A function literal that returns one expression. Its parameters hide nothing that the user might type. */
  closure(params: Type[], parts: (...names: string[]) => { result: string; value: string }): string {
    const [first, second] = params;
    const pair = first !== undefined && second !== undefined && identical(first, second) && !this.subject.key;
    const wishes = pair ? ["axp", "byq"] : second ? ["kx", "vy"] : [`${initialOf(first)}vex`];
    const names = wishes.map((letters) => this.parameterName([...letters]));
    const list = params.map((type, i) => (pair && i === 0 ? names[i] : `${names[i]} ${this.type(type)}`));
    const { result, value } = parts(...names);
    const head = `func(${list.join(", ")}) ${result}`;
    if (this.plain(head + value).length <= ONE_LINE && !value.includes("\n")) return `${head} { return ${value} }`;
    const { file } = this.subject.site;
    const indent = file.source.indentAt(this.subject.expr.end);
    return `${head} {\n${indent}\treturn ${value.replaceAll("\n", "\n\t")}\n${indent}}`;
  }

  predicate(params: Type[], body: (...names: string[]) => string): string {
    return this.closure(params, (...names) => ({ result: "bool", value: body(...names) }));
  }

  plain(marked: string): string {
    return this.expand(
      marked,
      (text) => text,
      (text) => text,
    );
  }

  snippet(marked: string): string {
    return this.expand(marked, escapeSnippet, (text, index) => tabStop(index + 1, text));
  }

  private expand(
    marked: string,
    literal: (text: string) => string,
    stop: (text: string, index: number) => string,
  ): string {
    return marked
      .split(MARK)
      .map((part, i) => (i % 2 === 0 ? literal(part) : stop(this.defaults[Number(part)] ?? "", Number(part))))
      .join("");
  }

  private operand(): string {
    const { text } = this.subject;
    return text.startsWith("*") || text.startsWith("<-") ? `(${text})` : text;
  }

  private zero(type: Type): string | undefined {
    // Typing over `geo.Point{}` would leave its new import unused.
    const wouldStrandImport = this.editable && !this.written.includes(type) && this.needsImport(type);
    return zeroValue(type, () => (wouldStrandImport ? undefined : this.editor.typeText(type, this.subject.site.at)));
  }

  private needsImport(type: Type): boolean {
    const { file } = this.subject.site;
    const present = ["", ownPath(file), ...importsOf(file).map(importPathOf)];
    return mentionsType(type, (part) => part.kind === "named" && !present.includes(part.pkg));
  }

  private parameterName(wishes: string[]): string {
    const name = freshName(
      wishes,
      (each) => this.locals.has(each) || this.names.has(each) || this.editor.isTakenInPackage(each),
    );
    this.names.add(name);
    return name;
  }
}

/** `u` for a `*User`. */
function initialOf(type: Type | undefined): string {
  if (type?.kind === "pointer") return initialOf(type.elem);
  return type?.kind === "named" ? type.name.charAt(0).toLowerCase().replace("_", "") : "";
}
