import type { LogEntry } from "../agent/log.ts";
import { getOrCreate } from "../infra/lists.ts";

/** A moment at which a page or worker lost its ordinary fetches. */
export interface PageEnd {
  readonly seq: number;
  readonly time: number;
  /** Where in the log the leaving began: with the navigation or the closing that led to it, if one did. */
  readonly since: number;
}

/** When each document and worker was left, as the log tells it. */
export class PageEnds {
  readonly #ends = new Map<number, PageEnd[]>();
  /** What holds each worker, document and frame. */
  readonly #holders = new Map<number, number | null>();
  /** By navigable, where in the log the navigation under way began. */
  readonly #navigations = new Map<number, number>();
  readonly #closings = new Map<number, number>();
  readonly #navigables = new Map<number, number>();

  add({ event, seq, time }: LogEntry): void {
    if (event.type === "navigable-created") this.#holders.set(event.navigable, event.parent);
    else if (event.type === "worker-created") this.#holders.set(event.worker, event.owner);
    else if (event.type === "document-activated") this.#holders.set(event.document, event.navigable);
    else if (event.type === "group-terminated") this.#end(event.client, seq, time);
    else if (event.type === "document-aborted") this.#end(event.document, seq, time);
    else if (event.type === "tab-closing") this.#closings.set(event.navigable, seq);
    else if (event.type === "navigation-started") {
      this.#navigations.set(event.navigable, seq);
      this.#navigables.set(event.navigation, event.navigable);
    } else if (event.type === "navigation-ended") {
      this.#navigations.delete(this.#navigables.get(event.navigation) ?? 0);
      this.#navigables.delete(event.navigation);
    }
  }

  /** The client's first end after a place in the log. */
  after(client: number | null, seq: number): PageEnd | undefined {
    return this.#ends.get(client ?? 0)?.find((end) => end.seq > seq);
  }

  #end(client: number, seq: number, time: number): void {
    let since = seq;
    for (let id = this.#holders.get(client); typeof id === "number"; id = this.#holders.get(id))
      since = Math.min(since, this.#navigations.get(id) ?? since, this.#closings.get(id) ?? since);
    getOrCreate(this.#ends, client, () => []).push({ seq, time, since });
  }
}
