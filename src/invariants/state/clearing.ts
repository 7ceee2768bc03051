import { splitHeaderValue } from "../../infra/http-syntax.ts";
import { memoize } from "../../infra/memo.ts";
import type { Origin } from "../../infra/origin.ts";
import type { Url } from "../../infra/url.ts";
import { type Cookie, jarKey } from "../../storage/cookie.ts";
import { partitionedStorageKey } from "../../storage/stores.ts";
import type { TrackedRecord } from "./speculation.ts";
import type { TrackedHop } from "./traffic.ts";
import type { TrackedContext } from "./tree.ts";

/** Today's syntax, whatever a patch makes of the header. */
const typesOf = memoize(64, (header): readonly string[] => {
  const members = splitHeaderValue(header).filter((member) => member !== "");
  const areQuoted = members.every((member) => /^"(?:[^"\\]|\\.)*"$/.test(member));
  return areQuoted ? members.map((member) => member.slice(1, -1)) : [];
});

/** What one honoured Clear-Site-Data header asks for. */
export class Clearing {
  readonly hop: TrackedHop;
  readonly origin: Origin;
  readonly partition: string;
  /** An isolated hop clears only its record's own cookies and cache. */
  readonly isolatedIn: TrackedRecord | null;
  readonly #types: readonly string[];
  readonly #isThirdParty: boolean;
  readonly #sparesUnpartitioned: boolean;

  constructor(hop: TrackedHop, header: string, allowsThirdParties: boolean) {
    this.hop = hop;
    this.origin = hop.request.url.origin;
    this.partition = hop.fetch.partition;
    this.isolatedIn = hop.fetch.isolatedIn;
    this.#types = typesOf(header);
    this.#isThirdParty = hop.fetch.isThirdParty;
    this.#sparesUnpartitioned = !allowsThirdParties && this.#isThirdParty;
  }

  get isIsolated(): boolean {
    return this.isolatedIn !== null;
  }

  has(type: string): boolean {
    return this.#types.includes(type) || this.#types.includes("*");
  }

  coversCookie({ domain, partition }: Cookie): boolean {
    const isInPartition = partition === null ? !this.#sparesUnpartitioned : partition === this.partition;
    return this.has("cookies") && isInPartition && jarKey(domain) === this.origin.schemelessSite;
  }

  coversCached(partition: string, { host }: Url): boolean {
    return this.has("cache") && partition === this.partition && host === this.origin.host;
  }

  /** The key of the web storage that it covers, if any. */
  get storageKey(): string | null {
    if (!this.has("storage") || this.isolatedIn !== null) return null;
    return partitionedStorageKey(this.origin, this.partition, this.#isThirdParty);
  }

  coversRecord({ owner, prerender }: TrackedRecord): boolean {
    const type = prerender === null ? "prefetchCache" : "prerenderCache";
    return (this.has("cache") || this.has(type)) && this.isFor(owner);
  }

  /** Whether a top-level document is of its origin and in its partition. */
  isFor({ origin }: TrackedContext): boolean {
    return this.isolatedIn === null && origin.key === this.origin.key && origin.site === this.partition;
  }

  get label(): string {
    return `Clear-Site-Data from ${this.hop.request.url.href}`;
  }
}
