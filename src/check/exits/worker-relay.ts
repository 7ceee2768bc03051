import type { LogEntry } from "../../agent/log.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { FetchStory } from "../../log/traffic.ts";
import type { Attempt } from "./observe.ts";

interface Handled {
  readonly seq: number;
  readonly pageStep: number;
}

const KEPT = { text: "a service worker answered it, and did not send it on", reason: "kept-by-worker" };

const keyOf = ({ url, payloads }: Attempt): string =>
  `${url} ${payloads.map(({ identity }) => identity).join()}`;

/** What a service worker sends on is its page's request. It takes the place of the one that the worker answered. */
export class WorkerRelay {
  /** By their places in the log. */
  readonly attempts = new Map<number, Attempt>();
  readonly #workers = new Set<number | null>();
  readonly #intercepted = new Set<number>();
  readonly #handled = new Map<string, Handled[]>();

  constructor(entries: readonly LogEntry[]) {
    for (const { event } of entries) {
      if (event.type === "service-worker-created") this.#workers.add(event.worker);
      else if (event.type === "fetch-intercepted") this.#intercepted.add(event.fetch);
      else if (event.type === "fetch-not-handled") this.#intercepted.delete(event.fetch);
    }
  }

  add({ seq, started, failed }: FetchStory, attempt: Attempt | undefined): void {
    if (!attempt) return;
    if (this.#intercepted.has(started.fetch)) {
      getOrCreate(this.#handled, keyOf(attempt), () => []).push({ seq, pageStep: attempt.pageStep });
      this.attempts.set(seq, failed ? attempt : { ...attempt, why: KEPT });
    } else if (this.#workers.has(started.client)) {
      const handled = this.#handled.get(keyOf(attempt)) ?? [];
      const source = handled.find((one) => this.attempts.has(one.seq)) ?? handled.at(-1);
      if (source) this.attempts.delete(source.seq);
      // What a worker sends of its own accord counts as the first page's.
      this.attempts.set(seq, { ...attempt, pageStep: source?.pageStep ?? 0 });
    } else this.attempts.set(seq, attempt);
  }
}
