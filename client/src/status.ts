import { Disposable, languages, LanguageStatusSeverity, window, workspace, type Command } from "vscode";
import type { DocumentStatus } from "../../server/src/lsp/protocol";

type ServerState = "running" | "stopped" | "untrusted";

const SHOW_OUTPUT: Command = { title: "Show Output", command: "genericize.showOutput" };
const RESTART: Command = { title: "Restart", command: "genericize.restart" };
const MANAGE_TRUST: Command = { title: "Manage Trust", command: "workbench.trust.manage" };

/** The language status item: the Go version that serves the active file, or what is wrong. */
export class Status implements Disposable {
  private readonly item = languages.createLanguageStatusItem("genericize.status", { language: "go" });
  private readonly documents = new Map<string, DocumentStatus>();
  private server: ServerState = "running";
  private readonly subscriptions = Disposable.from(
    this.item,
    window.onDidChangeActiveTextEditor(() => this.render()),
    workspace.onDidCloseTextDocument(({ uri }) => this.documents.delete(uri.toString())),
  );

  constructor() {
    this.item.name = "Genericize";
  }

  showServer(state: ServerState): void {
    this.server = state;
    if (state !== "running") this.documents.clear();
    this.render();
  }

  showDocument(status: DocumentStatus): void {
    this.documents.set(status.uri, status);
    this.render();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private render(): void {
    const { Information, Warning, Error } = LanguageStatusSeverity;
    if (this.server === "untrusted") return this.set(Warning, "off until you trust this workspace", MANAGE_TRUST);
    if (this.server === "stopped") return this.set(Error, "the server has stopped", RESTART);

    const uri = window.activeTextEditor?.document.uri;
    if (uri && uri.scheme !== "file" && uri.scheme !== "untitled") return this.set(Information, "off for this view");
    const status = uri && this.documents.get(uri.toString());
    if (!status) return this.set(Information, "loading the package", SHOW_OUTPUT, true);
    if (status.failure) return this.set(Error, status.failure, RESTART);

    const [first, ...others] = status.problems;
    if (!first) return this.set(Information, status.goVersion ?? "");
    this.set(Warning, `${status.goVersion}: ${first}${others.length > 0 ? ` (and ${others.length} more)` : ""}`);
  }

  private set(severity: LanguageStatusSeverity, detail: string, command = SHOW_OUTPUT, busy = false): void {
    Object.assign(this.item, { text: "Genericize", severity, detail, command, busy });
  }
}
