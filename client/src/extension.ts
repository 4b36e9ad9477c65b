import { commands, window, workspace, type ExtensionContext } from "vscode";
import { genericizeHelper } from "./genericize-helper";
import { HelperPreview } from "./helper-preview";
import { insertHelper } from "./insert-helper";
import { Server } from "./server";
import { Status } from "./status";
import { clearFindings, findInWorkspace, fixWorkspace } from "./workspace-commands";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel("Genericize", { log: true });
  const status = new Status();
  const preview = new HelperPreview();
  const started = new Server(context.asAbsolutePath("dist/cli.js"), output, status);
  server = started;

  const handlers: Record<string, (argument: unknown) => unknown> = {
    "genericize.genericizeHelper": (argument) => genericizeHelper(started, argument),
    "genericize.insertHelper": (argument) => insertHelper(started, preview, argument),
    "genericize.findInWorkspace": () => findInWorkspace(started),
    "genericize.clearFindings": () => clearFindings(started),
    "genericize.fixWorkspace": () => fixWorkspace(started),
    "genericize.restart": () => started.restart(),
    "genericize.showOutput": () => output.show(true),
  };
  for (const [name, handler] of Object.entries(handlers)) {
    const run = async (argument: unknown): Promise<void> => {
      try {
        await handler(argument);
      } catch (error) {
        started.showFailure(error);
      }
    };
    context.subscriptions.push(commands.registerCommand(name, run));
  }
  context.subscriptions.push(
    output,
    status,
    preview,
    started,
    workspace.onDidGrantWorkspaceTrust(() => commands.executeCommand("genericize.restart")),
  );

  // Go's tools obey the workspace's go.mod and settings, which can name a toolchain to download and run.
  if (workspace.isTrusted) await commands.executeCommand("genericize.restart");
  else status.showServer("untrusted");
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
