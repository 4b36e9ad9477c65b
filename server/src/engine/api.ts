/** All that the language server and the command line know of the analysis. Paths are absolute. */

/** Counted from zero, in UTF-16 units, as in LSP. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

export interface FileEdit {
  path: string;
  /** The exact text that the edits were made for; undefined for a new file. */
  before: string | undefined;
  after: string;
  /** Sorted, never overlapping, with the file's own line ends. */
  edits: TextEdit[];
}

/** A verified change. */
export interface Edit {
  files: FileEdit[];
  /** What the user should know before accepting it, one sentence each. */
  notes: string[];
}

export interface Refusal {
  /** What stops the edit and what to do about it. */
  reason: string;
  at?: { path: string; position: Position };
}

export type Result<T> = { ok: true; value: T } | { ok: false; refusal: Refusal };

export interface Settings {
  /** The `go` executable: a path, or a name to look up on PATH. */
  goCommand: string;
  /** Added to the environment of Go's tools. */
  goEnv: Record<string, string>;
  buildTags: string[];
  /** The file of each package that receives inserted helpers; empty for the file being edited. */
  helperFile: string;
  /** Whether an exported function that is genericized keeps its old name as a typed wrapper. */
  keepWrappers: boolean;
  /** Rules that give no finding and no bulk fix. */
  disabledRules: string[];
}

export const DEFAULT_SETTINGS: Settings = {
  goCommand: "go",
  goEnv: {},
  buildTags: [],
  helperFile: "",
  keepWrappers: true,
  disabledRules: [],
};

export interface RuleInfo {
  name: string;
  summary: string;
}

export interface Finding {
  path: string;
  range: Range;
  rule: string;
  message: string;
  /** Whether `fix` applies it without `unsafe`. */
  fixable: boolean;
  /** A repairable compile error. The compiler reports it already, so an editor shows no diagnostic. */
  compileError: boolean;
  /** gopls gives a hint for the same code. */
  knownToGopls: boolean;
}

/** Something that kept part of the input from being analysed: a syntax error, a missing dependency. */
export interface Problem {
  message: string;
  path?: string;
  position?: Position;
}

export interface Report {
  findings: Finding[];
  problems: Problem[];
}

/** One package folder; `files` narrows it where the user named files. */
export interface Target {
  dir: string;
  files?: string[];
  /** A pattern such as `all` reached it, in the standard library or a dependency. */
  foreign?: boolean;
}

export interface BulkOptions {
  /** Only these rules. */
  rules?: string[];
  /** Also apply fixes that change behaviour, and repairs. */
  unsafe?: boolean;
  signal?: AbortSignal;
}

export interface FixReport {
  /** Touches files of the target's folder only, except for `unsafe` repairs, which may update callers elsewhere. */
  edit: Edit;
  /** The number of fixes in the edit, by rule. */
  applied: Record<string, number>;
  problems: Problem[];
}

/** A call whose arguments the user fills in. */
export interface SnippetEdit {
  /** What the snippet replaces, in the requested file. */
  range: Range;
  /** In LSP's snippet syntax. */
  snippet: string;
  /** The same with each placeholder's default, which compiles. */
  plain: string;
  /** Helpers and imports, in this file or the helper file. They never overlap `range`, and `after` lacks the call. */
  support: FileEdit[];
}

export interface Action {
  title: string;
  /** An LSP code action kind. */
  kind: string;
  preferred: boolean;
  /** The finding that it fixes. */
  fixes?: { rule: string; range: Range };
  /** Why it can't be used. */
  disabled?: string;
  /** Builds and verifies the edit, for the text that the action was offered on. */
  resolve(signal?: AbortSignal): Promise<Result<Edit>>;
  /** The same edit with placeholders, where the call needs an argument from the user. */
  resolveSnippet?(signal?: AbortSignal): Promise<Result<SnippetEdit>>;
}

export interface ActionOptions {
  /** Only actions of these kinds, or of kinds below them. */
  only?: string[];
  /** The user asked, so slow work is worth it and refusals are listed. False for a cursor that merely moved. */
  invoked: boolean;
  signal?: AbortSignal;
}

/** A helper that fits an expression, for completion or the palette. */
export interface HelperItem {
  /** The helper's name in the catalogue. */
  label: string;
  /** The instantiated signature. */
  detail: string;
  /** Markdown: the helper's code and caveats. */
  documentation: string;
  /** Not yet verified. `verify` returns it again, or says why it must not be used. */
  edit: SnippetEdit;
  verify(signal?: AbortSignal): Promise<Result<SnippetEdit>>;
}

/** What "Genericize helper" would work on, so that a client can ask for a name and for type parameters. */
export interface GenericizeOffer {
  subject: "function" | "type";
  currentName: string;
  suggestedName: string;
  /** The types that could become parameters. A client asks only where there are several. */
  choices: { id: string; label: string; detail: string; picked: boolean }[];
}

export interface GenericizeOptions {
  name?: string;
  /** Ids from the offer's `choices`. */
  choices?: string[];
  /** Overrides the setting. */
  keepWrappers?: boolean;
  signal?: AbortSignal;
}

export interface EngineHost {
  /** The folder that holds package.json, dist/ and server/checker. */
  installDir: string;
  log(message: string): void;
  /** Announces slow work, such as building the checker. Returns what to call when it ends. */
  beginProgress(title: string): () => void;
}

/**
 * A method that cannot run at all (no Go, a path that doesn't exist, a dead checker) rejects with an Error whose message
 * is written for the user. One whose signal is aborted rejects with the signal's reason.
 */
export interface Engine {
  readonly rules: RuleInfo[];
  configure(settings: Settings): void;
  /** Lays unsaved text over the disk, or lifts it. The path need not exist. The disk needs no watching. */
  setDocument(path: string, text: string | undefined): void;
  /** The Go version that serves this folder, such as "go1.24.2". */
  goVersion(dir: string): Promise<string>;
  /** Expands Go patterns, files and folders. `everyModule` also enters nested modules that Go would skip. */
  targets(patterns: string[], cwd: string, everyModule?: boolean): Promise<{ targets: Target[]; problems: Problem[] }>;
  /** The hints for one open file: quick, and not verified. */
  diagnose(path: string, signal?: AbortSignal): Promise<Report>;
  /** Calls may overlap: two or three at a time keep both the checker and this process busy. */
  check(target: Target, options: BulkOptions): Promise<Report>;
  /** Writes nothing. Calls may overlap unless `unsafe` is set. */
  fix(target: Target, options: BulkOptions): Promise<FixReport>;
  /** Every kind but `source.fixAll`, which is `fix` on one file. */
  actions(path: string, range: Range, options: ActionOptions): Promise<Action[]>;
  /** Postfix completion after `expression.` */
  completions(path: string, position: Position, signal?: AbortSignal): Promise<HelperItem[]>;
  /** The helpers that fit the selected expression, or the one at the cursor. */
  helpersFor(path: string, range: Range, signal?: AbortSignal): Promise<Result<HelperItem[]>>;
  /** `character` is undefined where the user gave only a line. */
  offerGenericize(path: string, line: number, character: number | undefined): Promise<Result<GenericizeOffer>>;
  genericize(
    path: string,
    line: number,
    character: number | undefined,
    options: GenericizeOptions,
  ): Promise<Result<Edit>>;
  dispose(): void;
}
