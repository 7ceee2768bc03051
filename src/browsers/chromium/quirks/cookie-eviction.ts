import { removeItem } from "../../../infra/lists.ts";
import { type Cookie, jarKey } from "../../../storage/cookie.ts";
import { parseSetCookieLine } from "../../../storage/cookie-syntax.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../storage/cookie.ts" {
  interface Cookie {
    /** Its `Priority` in lower case. */
    readonly priority?: string | undefined;
  }
}

const MOST_COOKIES = 180;
const LEFT_AFTER_PURGE = 150;
const MOST_PARTITIONED_BYTES = 10_240;

/** How many of each priority a purge spares. */
const SPARED = { low: 30, medium: 50, high: 70 };

const ROUNDS = [
  ["low", "insecure"],
  ["low", "any"],
  ["medium", "insecure"],
  ["high", "insecure"],
  ["medium", "any"],
  ["high", "any"],
] as const;

function priorityOf({ priority }: Cookie): keyof typeof SPARED {
  return priority === "low" || priority === "high" ? priority : "medium";
}

function purge(cookies: readonly Cookie[]): Cookie[] {
  if (cookies.length <= MOST_COOKIES) return [];
  const evicted: Cookie[] = [];
  for (const [priority, kind] of ROUNDS) {
    const peers = cookies.filter((cookie) => priorityOf(cookie) === priority && !evicted.includes(cookie));
    const wanted = Math.min(
      peers.length - SPARED[priority],
      cookies.length - evicted.length - LEFT_AFTER_PURGE,
    );
    evicted.push(
      ...peers.filter(({ isSecure }) => kind === "any" || !isSecure).slice(0, Math.max(0, wanted)),
    );
  }
  return evicted;
}

function trimPartition(cookies: readonly Cookie[]): Cookie[] {
  let bytes = 0;
  const lastEvicted = cookies.findLastIndex(({ name, value }, index) => {
    bytes += name.length + value.length;
    return bytes > MOST_PARTITIONED_BYTES || cookies.length - index > MOST_COOKIES;
  });
  return cookies.slice(0, lastEvicted + 1);
}

const eviction: Quirk = {
  id: "cookie-eviction",
  summary:
    "A site that has more than 180 cookies, or more than 10 KiB of them in one partition, loses the oldest and least important.",
  source: "net/cookies/cookie_monster.cc: CookieMonster::SetCanonicalCookie",
  after: ["changed-cookie-is-new"],
  algorithms: (base) => ({
    parseCookie(ua, line, access) {
      const cookie = base.parseCookie(ua, line, access);
      const priority = new Map(parseSetCookieLine(line)?.attributes).get("priority")?.toLowerCase();
      return typeof cookie === "string" ? cookie : { ...cookie, priority };
    },

    storeCookie(ua, stores, cookie) {
      base.storeCookie(ua, stores, cookie);
      const jar = stores.cookies.get(jarKey(cookie.domain)) ?? [];
      const peers = jar.filter(({ partition, expiry }) => partition === cookie.partition && expiry > ua.now);
      for (const evicted of cookie.partition === null ? purge(peers) : trimPartition(peers)) {
        removeItem(jar, evicted);
        ua.emit({
          type: "cookie-removed",
          cookie: evicted,
          by: "eviction",
          isIsolated: stores !== ua.stores,
        });
      }
    },
  }),
};

export const cookieEviction = [eviction];
