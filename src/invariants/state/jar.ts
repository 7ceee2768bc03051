import { getOrCreate } from "../../infra/lists.ts";
import type { Url } from "../../infra/url.ts";
import type { Cookie } from "../../storage/cookie.ts";

export interface TrackedCookie {
  readonly cookie: Cookie;
  /** As it stands in a Cookie header. */
  readonly pair: string;
  /** Whether a Clear-Site-Data header has asked for its removal. */
  isDoomed: boolean;
}

function identity({ name, domain, isHostOnly, path, partition }: Cookie): string {
  return `${name}\n${isHostOnly ? "" : "."}${domain}\n${path}\n${partition}`;
}

/** Whether the cookie's own attributes let it go to `url` under this top-level site at this time. */
export function reaches(cookie: Cookie, { origin, path }: Url, partition: string, now: number): boolean {
  const directory = cookie.path.endsWith("/") ? cookie.path : `${cookie.path}/`;
  return (
    now < cookie.expiry &&
    (origin.host === cookie.domain || (!cookie.isHostOnly && origin.host.endsWith(`.${cookie.domain}`))) &&
    (path === cookie.path || path.startsWith(directory)) &&
    (origin.isTrustworthy || !cookie.isSecure) &&
    (cookie.partition ?? partition) === partition
  );
}

/** The cookies that the log has stored and not removed. */
export class Jar {
  readonly #bySite = new Map<string, Map<string, TrackedCookie>>();

  /** `site` is a registrable domain, or a host that has none. */
  at(site: string): TrackedCookie[] {
    const cookies = this.#bySite.get(site);
    return cookies === undefined ? [] : [...cookies.values()];
  }

  store(site: string, cookie: Cookie): void {
    const pair = cookie.name === "" ? cookie.value : `${cookie.name}=${cookie.value}`;
    getOrCreate(this.#bySite, site, () => new Map()).set(identity(cookie), { cookie, pair, isDoomed: false });
  }

  remove(site: string, cookie: Cookie): void {
    this.#bySite.get(site)?.delete(identity(cookie));
  }
}
