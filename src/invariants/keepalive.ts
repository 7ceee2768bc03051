import { getOrCreate } from "../infra/lists.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import type { CheckerState } from "./state/checker-state.ts";
import type { TrackedFetch, TrackedHop } from "./state/traffic.ts";
import type { TrackedContext } from "./state/tree.ts";

const spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
const keepaliveQuota = 65_536;

function isCapped({ started }: TrackedFetch): boolean {
  return started.keepalive && started.source !== "deferred";
}

function countOpenBytes(
  hop: TrackedHop | undefined,
  sign: number,
  check: Check<Map<TrackedContext, number>>,
): void {
  if (!hop?.request.body || hop.fetch.client === null || !isCapped(hop.fetch)) return;
  const { client } = hop.fetch;
  const open = (check.state.get(client) ?? 0) + sign * hop.request.body.length;
  check.state.set(client, open);
  if (open > keepaliveQuota)
    check.fail(`${client.label} has ${open} bytes of keepalive bodies open at servers`);
}

export const keepaliveBounded = defineInvariant({
  id: "keepalive-bounded",
  summary:
    "The bodies of a document's keepalive requests that are open at servers total at most 65,536 bytes, not counting deferred requests.",
  spec,
  state: () => new Map<TrackedContext, number>(),
  on: {
    "server-received": ({ request }, check) => countOpenBytes(check.books.hops.get(request.id), 1, check),
    "server-finished": ({ request }, check) => countOpenBytes(check.books.hops.get(request), -1, check),
  },
});

/** The last of a response can still be on its way until the agent settles or the clock moves. */
function isOver(
  { controller, failure, isDone, response, hop }: TrackedFetch,
  { settledAt, now }: CheckerState,
): boolean {
  if (controller !== "ongoing" || failure !== null || isDone) return true;
  const closed = response && hop?.closed;
  return closed ? closed.seq <= settledAt || closed.time < now : false;
}

type InFlight = Map<TrackedContext, Set<TrackedFetch>>;

function judgeRefusal(client: TrackedContext, length: number, check: Check<InFlight>): void {
  const others = check.state.get(client) ?? new Set();
  let inFlight = 0;
  for (const other of others) {
    if (isOver(other, check.books)) others.delete(other);
    else inFlight += other.started.bodyLength ?? 0;
  }
  if (inFlight + length > keepaliveQuota) return;
  check.fail(`${client.label} was refused a keepalive body of ${length} bytes, with ${inFlight} in flight`);
}

export const keepaliveAdmitted = defineInvariant({
  id: "keepalive-admitted",
  summary:
    "A keepalive request is refused for its size only if it would exceed its document's limit of 65,536 bytes. A deferred request is never refused by that limit.",
  spec,
  state: (): InFlight => new Map(),
  on: {
    "fetch-started"({ fetch: id, keepalive, bodyLength }, check) {
      const fetch = keepalive && bodyLength ? check.books.fetches.get(id) : undefined;
      if (fetch?.client && isCapped(fetch))
        getOrCreate(check.state, fetch.client, () => new Set()).add(fetch);
    },
    "fetch-failed"({ fetch: id, reason }, check) {
      const fetch = reason === "keepalive-cap" ? check.books.fetches.get(id) : undefined;
      if (!fetch?.client) return;
      if (isCapped(fetch)) judgeRefusal(fetch.client, fetch.started.bodyLength ?? 0, check);
      else check.fail(`${fetch.label} was refused by the keepalive quota, which does not apply to it`);
    },
    "call-refused"({ client: id, reason, bodyLength }, check) {
      const client = reason === "keepalive-cap" ? check.books.tree.contexts.get(id) : undefined;
      if (client) judgeRefusal(client, bodyLength ?? 0, check);
    },
  },
});

/** The log does not show a page's signals, so any abort of a `fetch()` passes for its own. */
function mayBeAborted({ started: { source, record } }: TrackedFetch, { quota }: CheckerState): boolean {
  return source === "deferred" ? quota.deferred.get(record)?.isAborted === true : source !== "beacon";
}

export const keepaliveSurvives = defineInvariant({
  id: "keepalive-survives",
  summary: "A keepalive request is canceled only by its own signal.",
  spec: "https://fetch.spec.whatwg.org/#request-keepalive-flag",
  on: {
    transition({ machine, subject, to }, check) {
      const { books } = check;
      const fetch = machine === "fetch controller" ? books.fetches.get(subject) : undefined;
      if (!fetch?.started.keepalive || fetch.isDone || (fetch.isBare && books.verb === "control")) return;
      if (to === "terminated" || !mayBeAborted(fetch, books))
        check.fail(`the keepalive ${fetch.label} was ${to}`);
    },
    "server-finished"({ request, outcome }, check) {
      const { hops, isOnline, hasQuit } = check.books;
      const hop = outcome === "canceled" && isOnline && !hasQuit ? hops.get(request) : undefined;
      if (hop?.fetch.started.keepalive && hop.head === null && hop.fetch.controller === "ongoing") {
        check.fail(`the browser hung up on the keepalive ${hop.label}`);
      }
    },
  },
});
