import { execFileSync, spawnSync } from "node:child_process";
import { vi } from "vitest";

export const eventually = <T>(check: () => T | Promise<T>): Promise<T> =>
  vi.waitFor(check, { timeout: 90_000, interval: 25 });

/** The checker processes that a process started. */
export function checkersOf(owner: number | undefined): number[] {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).trim().split("\n");
  return rows.flatMap((row) => {
    const [pid, parent] = row.trim().split(/\s+/).map(Number);
    return pid && parent === owner && row.includes("genericize-checker") ? [pid] : [];
  });
}

/** A zombie has ended, though nobody has collected it. */
export function isAlive(pid: number | undefined): boolean {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}
