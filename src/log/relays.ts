import { areBytesEqual, noBytes } from "../infra/bytes.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import type { FetchStory } from "./traffic.ts";

/** A page's request that a service worker took in place of the network. */
interface Taken {
  readonly story: FetchStory;
  readonly copies: FetchStory[];
  isAnswered: boolean;
}

function isSameRequest({ started: a }: FetchStory, { started: b }: FetchStory): boolean {
  return a.method === b.method && areBytesEqual(a.body ?? noBytes, b.body ?? noBytes);
}

/**
 * Which of a service worker's fetches send on a page's request. A worker may rebuild the request, or take it from a
 * queue much later, so a copy is known by its method, URL and body.
 */
export class Relays {
  readonly #workers = new Set<number | null>();
  readonly #taken = new Map<FetchStory, Taken>();
  readonly #takenByUrl = new Map<string, Taken[]>();
  readonly #originals = new Map<FetchStory, FetchStory>();

  /** `environment` is the number of one run of a service worker. */
  addWorker(environment: number): void {
    this.#workers.add(environment);
  }

  /** Only a first hop counts: a later one is not the request that the page made. */
  intercept(story: FetchStory, url: Url): void {
    if (story.sent.length > 0 || this.#taken.has(story)) return;
    const taken = { story, copies: [], isAnswered: false };
    this.#taken.set(story, taken);
    getOrCreate(this.#takenByUrl, url.hrefWithoutFragment, () => []).push(taken);
  }

  answer(story: FetchStory): void {
    const taken = this.#taken.get(story);
    if (taken) taken.isAnswered = true;
  }

  /** The worker leaves the request to the browser. */
  handBack(story: FetchStory): void {
    if (this.#taken.get(story)?.isAnswered === false) this.#taken.delete(story);
  }

  start(story: FetchStory): void {
    if (!this.isByWorker(story)) return;
    const alike = (this.#takenByUrl.get(story.started.url.hrefWithoutFragment) ?? []).filter(
      (taken) => this.#taken.get(taken.story) === taken && isSameRequest(taken.story, story),
    );
    const unsent = alike.filter(({ copies }) => copies.length === 0);
    // A GET that was answered long ago most likely came from a cache. Anything else may have waited in a queue.
    const answered = story.started.method === "GET" ? alike.at(-1) : (unsent[0] ?? alike.at(-1));
    const original = unsent.find(({ isAnswered }) => !isAnswered) ?? answered;
    if (!original) return;
    original.copies.push(story);
    this.#originals.set(story, original.story);
  }

  isByWorker({ started }: FetchStory): boolean {
    return this.#workers.has(started.client);
  }

  /** The fetches by which a worker sent it on, oldest first. Nothing, if no worker took it. */
  copiesOf(story: FetchStory): readonly FetchStory[] | undefined {
    return this.#taken.get(story)?.copies;
  }

  originalOf(copy: FetchStory): FetchStory | undefined {
    const original = this.#originals.get(copy);
    return original && this.#taken.has(original) ? original : undefined;
  }
}
