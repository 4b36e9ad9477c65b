import { Disposable, EventEmitter, TabInputText, Uri, ViewColumn, window, workspace } from "vscode";
import type { HelperChoice } from "../../server/src/lsp/protocol";

const PREVIEW = Uri.from({ scheme: "genericize-preview", path: "Helper preview.md" });

/** A read-only editor beside the code, which shows the helper that the quick pick has in focus. */
export class HelperPreview implements Disposable {
  private text = "";
  private readonly changed = new EventEmitter<Uri>();
  private readonly provider = workspace.registerTextDocumentContentProvider(PREVIEW.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  show({ label, call, documentation }: HelperChoice): void {
    this.text = `# ${label}\n\n\`\`\`go\n${call}\n\`\`\`\n\n${documentation}\n`;
    this.changed.fire(PREVIEW);
  }

  async open(): Promise<void> {
    await window.showTextDocument(PREVIEW, { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  async close(): Promise<void> {
    const tabs = window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof TabInputText && input.uri.scheme === PREVIEW.scheme);
    await window.tabGroups.close(tabs, true);
  }

  dispose(): void {
    Disposable.from(this.provider, this.changed).dispose();
  }
}
