import { randomUUID } from "node:crypto";
import { commands, ProgressLocation, window, type CancellationToken } from "vscode";
import type { ScanParams, ScanSummary } from "../../server/src/lsp/protocol";
import { applyEdit } from "./edits";
import { accepted } from "./prompts";
import type { Server } from "./server";

const counted = (count: number, singular: string, plural = `${singular}s`): string =>
  `${count} ${count === 1 ? singular : plural}`;

function scan<T>(
  server: Server,
  title: string,
  request: (params: ScanParams, token: CancellationToken) => Promise<T>,
): Thenable<T> {
  const options = { title, location: ProgressLocation.Notification, cancellable: true };
  return window.withProgress(options, async (progress, cancellation) => {
    const params = { token: randomUUID() };
    let shown = 0;
    const subscription = server.onScanProgress(({ token, done, total, folder }) => {
      if (token !== params.token) return;
      progress.report({ message: `${folder} (${done + 1} of ${total})`, increment: (100 * (done - shown)) / total });
      shown = done;
    });
    try {
      return await request(params, cancellation);
    } finally {
      subscription.dispose();
    }
  });
}

/** Shows a result. Each button runs the command that it maps to. */
async function report(message: string, { problems }: ScanSummary, buttons: Record<string, string> = {}): Promise<void> {
  const all = problems > 0 ? { ...buttons, "Show Output": "genericize.showOutput" } : buttons;
  const caveat = problems > 0 ? ` ${counted(problems, "problem")} kept some code from being analysed.` : "";
  const pressed = await window.showInformationMessage(message + caveat, ...Object.keys(all));
  const command = pressed && all[pressed];
  if (command) await commands.executeCommand(command);
}

export async function findInWorkspace(server: Server): Promise<void> {
  const summary = await scan(server, "Finding collection helpers", (params, token) =>
    server.request("genericize/findInWorkspace", params, token),
  );
  if (summary.count === 0) return void report("Genericize found nothing to replace.", summary);
  await commands.executeCommand("workbench.actions.view.problems");
  void report(`${counted(summary.count, "finding")} in ${counted(summary.files, "file")}.`, summary, {
    "Fix All": "genericize.fixWorkspace",
    Clear: "genericize.clearFindings",
  });
}

export async function clearFindings(server: Server): Promise<void> {
  await server.request("genericize/clearFindings", {});
}

export async function fixWorkspace(server: Server): Promise<void> {
  const answer = await scan(server, "Preparing fixes", (params, token) =>
    server.request("genericize/fixWorkspace", params, token),
  );
  const { edit, ...summary } = accepted(answer);
  if (summary.count === 0) return void report("Genericize found nothing to fix.", summary);
  if (summary.problems > 0) void report(`${counted(summary.count, "fix", "fixes")} to review.`, summary);
  await applyEdit(edit);
}
