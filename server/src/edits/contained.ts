/** Runs a rule so that a fault in it costs its own results, and not the request. */
import { CheckerError } from "../go/checker";

type Log = (message: string) => void;

function giveUp(error: unknown, log: Log): never[] {
  // A dead checker or a cancelled request would fail every other rule too, and must not pass for "nothing found".
  if (error instanceof CheckerError || (error instanceof Error && error.name === "AbortError")) throw error;
  log(`A rule failed: ${error instanceof Error ? error.stack : String(error)}`);
  return [];
}

export function contained<T>(log: Log, rule: () => T[]): T[] {
  try {
    return rule();
  } catch (error) {
    return giveUp(error, log);
  }
}

export async function containedAsync<T>(log: Log, rule: () => T[] | Promise<T[]>): Promise<T[]> {
  try {
    return await rule();
  } catch (error) {
    return giveUp(error, log);
  }
}
