import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import { HeldSources } from "./held-sources";
import { findChecker, type GoTool, type ToolchainHost } from "./toolchain";

const TIME_LIMIT_MS = Number(process.env.GENERICIZE_TIMEOUT_MS) || 120_000;

/** The checker could not answer a request. */
export class CheckerError extends Error {}

interface Running {
  child: ChildProcessWithoutNullStreams;
  /** The unsaved texts that this process holds. */
  overlay: ReadonlyMap<string, string>;
  /** Ends the request in flight. */
  settle?: (answer: string | Error) => void;
}

/**
 * The checker process. It starts on the first request, and again after it dies or hangs.
 * Requests go one at a time, so that a cancelled one that is still waiting costs nothing.
 */
export class Checker {
  readonly held = new HeldSources();
  private running: Running | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;

  constructor(
    readonly tool: GoTool,
    private readonly host: ToolchainHost,
  ) {}

  /** `cwd` is an existing folder of the work in hand. */
  async request<Answer>(
    body: object,
    overlay: ReadonlyMap<string, string>,
    cwd: string,
    signal?: AbortSignal,
  ): Promise<Answer> {
    const turn = this.queue.then(async () => {
      signal?.throwIfAborted();
      return this.exchange(this.running ?? (await this.start(cwd)), body, overlay);
    });
    this.queue = turn.catch(() => undefined);
    const line = await turn;
    signal?.throwIfAborted();
    const reply: { result: Answer; error?: string } = JSON.parse(line);
    if (reply.error !== undefined) throw new CheckerError(reply.error);
    return reply.result;
  }

  dispose(): void {
    this.disposed = true;
    if (this.running) this.stop(this.running, "was stopped");
  }

  private async start(cwd: string): Promise<Running> {
    const binary = await findChecker(this.tool, this.host, cwd);
    if (this.disposed) throw new CheckerError("The checker was stopped.");
    const child = spawn(binary, [], { windowsHide: true });
    const running: Running = { child, overlay: new Map() };
    createInterface({ input: child.stderr }).on("line", (line) => this.host.log(`checker: ${line}`));
    let chunks: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      if (chunk.at(-1) !== 0x0a) return;
      const line = Buffer.concat(chunks).toString();
      chunks = [];
      running.settle?.(line);
    });
    child.stdin.on("error", () => undefined);
    child.on("error", (error) => this.stop(running, `could not run (${error.message})`));
    child.on("exit", (code, signal) => this.stop(running, `ended unexpectedly (${signal ?? `exit status ${code}`})`));
    return (this.running = running);
  }

  private stop(running: Running, why: string): void {
    if (this.running === running) this.running = undefined;
    running.child.kill("SIGKILL");
    running.settle?.(new CheckerError(`The checker ${why}. The next request starts it again.`));
  }

  private exchange(running: Running, body: object, overlay: ReadonlyMap<string, string>): Promise<string> {
    const changes: Record<string, string | null> = {};
    for (const path of running.overlay.keys()) if (!overlay.has(path)) changes[path] = null;
    for (const [path, text] of overlay) if (running.overlay.get(path) !== text) changes[path] = text;
    running.overlay = overlay;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.stop(running, `gave no answer in ${TIME_LIMIT_MS / 1000} s`), TIME_LIMIT_MS);
      running.settle = (answer) => {
        clearTimeout(timer);
        running.settle = undefined;
        if (answer instanceof Error) reject(answer);
        else resolve(answer);
      };
      running.child.stdin.write(`${JSON.stringify({ ...body, overlay: changes, tool: this.tool })}\n`);
    });
  }
}
