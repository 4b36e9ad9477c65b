import {
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type Connection,
} from "vscode-languageserver/node";
import type { Engine } from "../engine/api";
import { messageOf } from "../engine/scan";
import { abilitiesOf, type Abilities } from "./capabilities";
import { readConfiguration, type Configuration } from "./configuration";
import { Documents } from "./documents";
import type { Requests } from "./protocol";

/** The state that every feature of the server shares. */
export class Session {
  readonly documents: Documents;
  abilities: Abilities = abilitiesOf({});
  configuration: Configuration = readConfiguration(undefined, []);
  /** The paths of the workspace folders. */
  readonly folders = new Set<string>();
  /** Settles once the newest configuration is in force. */
  configured: Promise<void> = Promise.resolve();
  private readonly told = new Set<string>();

  constructor(
    readonly connection: Connection,
    readonly engine: Engine,
  ) {
    this.documents = new Documents(connection, engine);
  }

  configure(section: unknown): void {
    this.configuration = readConfiguration(section, this.engine.rules);
    this.engine.configure(this.configuration.engine);
    for (const fault of this.configuration.faults) this.tellOnce(MessageType.Warning, fault);
  }

  log(message: string): void {
    this.connection.console.info(message);
  }

  tell(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message });
  }

  /** For what would otherwise come up again at every keystroke. */
  tellOnce(type: MessageType, message: string): void {
    if (this.told.has(message)) return;
    this.told.add(message);
    this.log(message);
    this.tell(type, `Genericize: ${message}`);
  }

  /** Runs a request that the user made. A failure is the request's error. */
  async answer<T>(token: CancellationToken, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const subscription = token.onCancellationRequested(() => controller.abort());
    try {
      await this.configured;
      if (token.isCancellationRequested) controller.abort();
      controller.signal.throwIfAborted();
      return await work(controller.signal);
    } catch (error) {
      if (controller.signal.aborted) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      throw new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
    } finally {
      subscription.dispose();
    }
  }

  onRequest<Method extends keyof Requests>(
    method: Method,
    work: (params: Requests[Method]["params"], signal: AbortSignal) => Promise<Requests[Method]["result"]>,
  ): void {
    this.connection.onRequest(method, (params: Requests[Method]["params"], token: CancellationToken) =>
      this.answer(token, (signal) => work(params, signal)),
    );
  }

  /** Runs a request that the editor makes unasked. A failure is told once, and gives `fallback`. */
  answerQuietly<T>(token: CancellationToken, fallback: T, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.answer(token, (signal) =>
      work(signal).catch((error: unknown) => {
        signal.throwIfAborted();
        this.tellOnce(MessageType.Error, messageOf(error));
        return fallback;
      }),
    );
  }
}
