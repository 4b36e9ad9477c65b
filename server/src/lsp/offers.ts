import { isRecord } from "./configuration";

/** Things offered to the client, which refers back to them by number. Only the last few lists are kept. */
export class Offers<T> {
  private lists: Map<number, T>[] = [];
  private nextId = 1;

  constructor(private readonly listsKept: number) {}

  /** Starts a list, and returns the function that adds to it. An empty list displaces no other. */
  begin(): (offer: T) => number {
    const list = new Map<number, T>();
    return (offer) => {
      if (list.size === 0) this.lists = [list, ...this.lists].slice(0, this.listsKept);
      list.set(this.nextId, offer);
      return this.nextId++;
    };
  }

  /** `reference` is `{ id }`, as it came back from the client. */
  find(reference: unknown): T | undefined {
    const id = isRecord(reference) ? reference.id : undefined;
    return typeof id === "number" ? this.lists.find((list) => list.has(id))?.get(id) : undefined;
  }
}
