import type { Source } from "./source";

const CAPACITY = 48;

/** The saved files that the checker sent last, by its id for their path and text. It doesn't send those again. */
export class HeldSources {
  private readonly byId = new Map<string, Source>();

  /** What is held now. A request keeps its own copy, since others go on while it waits. */
  now(): ReadonlyMap<string, Source> {
    return new Map(this.byId);
  }

  keep(id: string, source: Source): void {
    this.byId.delete(id);
    this.byId.set(id, source);
    const [oldest = ""] = this.byId.keys();
    if (this.byId.size > CAPACITY) this.byId.delete(oldest);
  }
}
