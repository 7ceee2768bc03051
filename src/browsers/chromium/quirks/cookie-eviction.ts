import type { Cookie } from "../../../storage/cookie.ts";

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

/** Which of a site's cookies in one partition have to go. They are given oldest first. */
export function excessCookies(cookies: readonly Cookie[], partition: string | null): Cookie[] {
  if (partition !== null) return trimPartition(cookies);
  return cookies.length > MOST_COOKIES ? purge(cookies) : [];
}
