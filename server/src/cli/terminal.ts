import { isAbsolute, relative, sep } from "node:path";
import picocolors from "picocolors";
import type { Position, Problem } from "../engine/api";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** How long a scan runs before it shows progress, and then how often it updates. A log file gets fewer lines. */
const PROGRESS_MS = { terminal: { first: 500, then: 100 }, log: { first: 10_000, then: 10_000 } };

function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb";
  return picocolors.createColors(Boolean(wanted) && !NO_COLOR);
}

/** Relative to the current folder, with forward slashes. */
export function relativePath(path: string): string {
  return relative(process.cwd(), path).split(sep).join("/") || ".";
}

/** Relative inside the current folder, absolute outside it. */
export function displayPath(path: string): string {
  const near = relativePath(path);
  return near === ".." || near.startsWith("../") || isAbsolute(near) ? path : near;
}

export function displayPlace(path: string, position?: Position): string {
  return position ? `${displayPath(path)}:${position.line + 1}:${position.character + 1}` : displayPath(path);
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Results go to standard output; everything else goes to standard error. */
export class Terminal {
  readonly colours = coloursFor(process.stdout);
  private readonly errorColours = coloursFor(process.stderr);
  private readonly pace = process.stderr.isTTY ? PROGRESS_MS.terminal : PROGRESS_MS.log;
  private readonly reported = new Set<string>();
  private nextProgress = Date.now() + this.pace.first;
  private progressShown = false;

  constructor() {
    // `genericize check | head` closes the pipe early, which is no failure; a full disk is one.
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      this.error(`can't write the output: ${error.message}`);
      process.exit(2);
    });
    process.stderr.on("error", () => undefined);
  }

  print(text: string): void {
    this.clearProgress();
    process.stdout.write(text);
  }

  say(line: string): void {
    this.clearProgress();
    process.stderr.write(`${line}\n`);
  }

  note(message: string): void {
    this.say(`${this.errorColours.cyan("note:")} ${message}`);
  }

  warn(problem: Problem): void {
    this.report(this.errorColours.yellow("warning:"), problem);
  }

  error(problem: Problem | string): void {
    this.report(this.errorColours.red("error:"), typeof problem === "string" ? { message: problem } : problem);
  }

  progress(text: string): void {
    if (Date.now() < this.nextProgress) return;
    this.nextProgress = Date.now() + this.pace.then;
    if (!process.stderr.isTTY) return this.say(text);
    process.stderr.write(`\r${this.errorColours.dim(text.slice(0, (process.stderr.columns || 80) - 1))}\x1b[K`);
    this.progressShown = true;
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write("\r\x1b[K");
    this.progressShown = false;
  }

  private report(label: string, { message, path, position }: Problem): void {
    const line = `${path ? displayPlace(path, position) : "genericize"}: ${label} ${message}`;
    if (!this.reported.has(line)) this.say(line);
    this.reported.add(line);
  }
}
