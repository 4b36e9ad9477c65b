import { commands, Disposable, EventEmitter, TabInputText, Uri, window, workspace } from "vscode";
import type { HelperChoice } from "../../server/src/lsp/protocol";

const PREVIEW = Uri.from({ scheme: "genericize-preview", path: "Helper preview.go" });

/** An editor would show Markdown's fences, so the prose becomes comments around the code. */
function asGo(markdown: string): string {
  const parts = markdown.split(/^```(?:go)?$/m);
  const commented = (prose: string): string => prose.replaceAll("`", "").replace(/(.{1,76})(?: |$)\n?/gm, "// $1\n");
  return parts
    .map((part, index) => (index % 2 === 0 ? commented(part) : part).trim())
    .filter(Boolean)
    .join("\n\n");
}

/** A read-only editor that shows the helper in focus. It opens below the code, where the quick pick can't cover it. */
export class HelperPreview implements Disposable {
  private text = "";
  private readonly changed = new EventEmitter<Uri>();
  private readonly provider = workspace.registerTextDocumentContentProvider(PREVIEW.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  show({ call, documentation }: HelperChoice): void {
    this.text = `${call}\n\n${asGo(documentation)}\n`;
    this.changed.fire(PREVIEW);
  }

  async open(): Promise<void> {
    await commands.executeCommand("workbench.action.newGroupBelow");
    await window.showTextDocument(PREVIEW, { preview: false });
  }

  async close(): Promise<void> {
    const tabs = window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof TabInputText && input.uri.scheme === PREVIEW.scheme);
    await window.tabGroups.close(tabs);
  }

  dispose(): void {
    Disposable.from(this.provider, this.changed).dispose();
  }
}
