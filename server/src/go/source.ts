/** Offsets into a file's clean text, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export interface LineAndCharacter {
  line: number;
  character: number;
}

export const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;
export const touches = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;
export const spanning = (first: Span, last: Span): Span => ({ start: first.start, end: last.end });
export const point = (offset: number): Span => ({ start: offset, end: offset });

/** How many of the sorted items come before the first that is `past` the place looked for. */
export function countBefore<T>(sorted: readonly T[], past: (item: T, index: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = sorted[middle];
    if (item === undefined || past(item, middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * A file as saved (`raw`), and as all analysis sees it (`text`): with no byte-order mark and only \n line ends.
 * The checker cleans text in the same way, so no rule has to know how a file was saved.
 */
export class Source {
  readonly text: string;
  readonly lineEnd: string;
  private readonly markLength: number;
  /** The clean offsets of the newlines that lost a carriage return. */
  private readonly returns: number[] = [];
  private rawLineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly raw: string,
  ) {
    this.markLength = raw.startsWith("\uFEFF") ? 1 : 0;
    for (let at = raw.indexOf("\r\n"); at >= 0; at = raw.indexOf("\r\n", at + 2)) {
      this.returns.push(at - this.markLength - this.returns.length);
    }
    this.text = raw.slice(this.markLength).replaceAll("\r\n", "\n").replaceAll("\r", " ");
    this.lineEnd = this.returns.length > 0 && this.returns.length * 2 >= this.lines().length - 1 ? "\r\n" : "\n";
  }

  of(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The offset of the line's newline, or of the end of the text. */
  lineStop(offset: number): number {
    const stop = this.text.indexOf("\n", offset);
    return stop < 0 ? this.text.length : stop;
  }

  /** The white space that starts the offset's line. */
  indentAt(offset: number): string {
    const line = this.text.slice(this.lineStart(offset), this.lineStop(offset));
    return line.slice(0, line.length - line.trimStart().length);
  }

  rawOffset(offset: number): number {
    return offset + this.markLength + countBefore(this.returns, (at) => at >= offset);
  }

  positionAt(offset: number): LineAndCharacter {
    const raw = this.rawOffset(offset);
    const line = countBefore(this.lines(), (start) => start > raw) - 1;
    return { line, character: raw - (this.lines()[line] ?? 0) };
  }

  /** The line number that a person would quote, counted from one. */
  lineNumber(offset: number): number {
    return this.positionAt(offset).line + 1;
  }

  offsetAt({ line, character }: LineAndCharacter): number {
    const [start = this.raw.length, next = this.raw.length + 1] = this.lines().slice(line, line + 2);
    const raw = Math.max(Math.min(start + character, next - 1) - this.markLength, 0);
    return raw - countBefore(this.returns, (at, index) => at + index >= raw);
  }

  private lines(): number[] {
    this.rawLineStarts ??= [0, ...Array.from(this.raw.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.rawLineStarts;
  }
}
