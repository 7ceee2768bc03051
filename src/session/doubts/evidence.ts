import { parseUrl } from "../../infra/url.ts";
import { UrlIndex } from "../../network/url-index.ts";
import type { Step } from "../../scenario/types.ts";
import { parseUrlPattern, type UrlPattern, withoutQuery } from "../../scenario/url-pattern.ts";
import type { Session } from "../session.ts";

const URL_OR_PATH = /(?:https?:\/)?\/[^\s"'`<>()\\;,]*/g;
const MOST_SPELT = 5000;
const MOST_ORIGINS = 10;

/** The strings in a value, and the keys of its maps. */
function* textsIn(value: unknown): Generator<string> {
  if (typeof value === "string") yield value;
  if (typeof value !== "object" || value === null) return;
  for (const [key, item] of Object.entries(value)) {
    if (key === "base64") continue;
    yield key;
    yield* textsIn(item);
  }
}

function isAbsence(step: Step): boolean {
  const { count, atMost, state, stored }: Record<string, unknown> =
    step.verb === "expect" ? { ...step.that } : {};
  return count === 0 || atMost !== undefined || state === "none" || stored === false;
}

function indexOf(urls: Iterable<string>): UrlIndex<string> {
  const index = new UrlIndex<string>();
  for (const url of new Set(urls)) index.add(url, url);
  return index;
}

/** What a run and its scenario show of whether a URL or a name is meant. Each part is worked out when first asked for. */
export class Evidence {
  readonly #session: Session;
  #texts: string[] | undefined;
  #words: Set<string> | undefined;
  #met: UrlIndex<string> | undefined;
  #spelt: UrlIndex<string> | undefined;
  #expected: Set<string> | undefined;
  #expectsAbsence: boolean | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Whether the browser had to do with such a URL at any time, even if no request came of it. */
  wasMet(pattern: UrlPattern): boolean {
    return this.#metLike(pattern).length > 0;
  }

  /** Whether a response, the starting state or a step that acts spells out such a URL. */
  isSpelt(pattern: UrlPattern): boolean {
    return this.#speltLike(pattern).length > 0;
  }

  /** Whether this URL, with its own query and no other, was met or is spelt out. */
  hasExactly(url: string): boolean {
    const pattern = { url, prefix: false };
    return this.#metLike(pattern).includes(url) || this.#speltLike(pattern).includes(url);
  }

  /** Whether a response, the starting state or a step that acts has a name, such as a cookie's. */
  isNamed(name: string): boolean {
    this.#words ??= new Set(this.#written().flatMap((text) => text.match(/[\w-]+/g) ?? []));
    return (name.match(/[\w-]+/g) ?? []).every((word) => this.#words?.has(word));
  }

  /** Whether an expectation looks for this very URL, which shows that the author knows of it. */
  isExpected(url: string): boolean {
    this.#expected ??= new Set(
      this.#session.steps.flatMap((step) => {
        const that = step.verb === "expect" && !isAbsence(step) ? step.that : {};
        const pattern = "url" in that && typeof that.url === "string" ? parseUrlPattern(that.url) : null;
        return pattern && !pattern.prefix ? pattern.url : [];
      }),
    );
    return this.#expected.has(url) || this.#expected.has(withoutQuery(url));
  }

  /** Whether any expectation is that something did not happen. */
  get expectsAbsence(): boolean {
    return (this.#expectsAbsence ??= this.#session.steps.some(isAbsence));
  }

  #metLike(pattern: UrlPattern): readonly string[] {
    this.#met ??= indexOf(
      this.#session.ua.log.entries.flatMap(({ event }) =>
        "url" in event && event.url ? event.url.hrefWithoutFragment : [],
      ),
    );
    return this.#met.matching(pattern);
  }

  #speltLike(pattern: UrlPattern): readonly string[] {
    return (this.#spelt ??= indexOf(this.#speltUrls())).matching(pattern);
  }

  #written(): string[] {
    const { routes, state, steps } = this.#session;
    const acts = steps.filter(({ verb }) => !["expect", "release", "network"].includes(verb));
    return (this.#texts ??= [...new Set(textsIn([routes.map(({ responses }) => responses), state, acts]))]);
  }

  #speltUrls(): string[] {
    const documents = this.#session.ua.log.entries.flatMap(({ event }) =>
      event.type === "document-created" && event.url.host !== null ? event.url.origin.serialized : [],
    );
    const origins = [...new Set(documents)].slice(0, MOST_ORIGINS);
    const found = new Set(this.#written().flatMap((text) => text.match(URL_OR_PATH) ?? []));
    return [...found]
      .slice(0, MOST_SPELT)
      .flatMap((text) => (text.startsWith("/") ? origins.map((origin) => origin + text) : text))
      .flatMap((text) => parseUrl(text)?.hrefWithoutFragment ?? []);
  }
}
