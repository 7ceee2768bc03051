import type { Agent } from "../../../agent/agent.ts";
import type { Timer } from "../../../agent/clock.ts";
import { type FetchParams, fetchActor } from "../../../fetch/records.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { networkError, type Refusal, refusal } from "../../../fetch/response.ts";
import { type Document, topLevelDocument } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";
import { budgetHeldUntilRead } from "./keepalive-unread.ts";

/** What some keepalive requests that the network has not finished with add up to. */
interface Load {
  requests: number;
  /** Of their URLs and headers. */
  bytes: number;
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** For a tab's page, the load of all its frames and workers. */
    keepaliveLoad?: Load;
  }
}

declare module "../../../agent/agent.ts" {
  interface AgentState {
    /** The load of all pages. */
    keepaliveLoad?: Load;
  }
}

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** Takes its request out of the loads. */
    leaveLoads?: (() => void) | undefined;
    /** Ends a keepalive request whose page has gone. */
    orphanTimer?: Timer;
  }
}

const REQUESTS_PER_PAGE = 256;
const REQUESTS_IN_ALL = 2048;
const BYTES_PER_PAGE = 524_288;
/** Milliseconds for which a request may outlive its page. */
export const ORPHAN_LIFETIME = 30_000;
/** About what `User-Agent` and the default client hints take, which the model does not send. */
const OWN_HEADERS = 200;

function sizeOf(request: Request): number {
  const sizes = request.headerList.all.map(({ name, value }) => name.length + value.length);
  return sizes.reduce((sum, size) => sum + size, currentUrl(request).href.length + OWN_HEADERS);
}

function joinLoads(ua: Agent, page: Document, { request, controller }: FetchParams): Refusal | null {
  const own = (page.keepaliveLoad ??= { requests: 0, bytes: 0 });
  const all = (ua.keepaliveLoad ??= { requests: 0, bytes: 0 });
  const size = sizeOf(request);
  if (own.requests >= REQUESTS_PER_PAGE) return refusal("keepalive-count", `${REQUESTS_PER_PAGE} for a page`);
  if (all.requests >= REQUESTS_IN_ALL) return refusal("keepalive-count", `${REQUESTS_IN_ALL} in all`);
  if (own.bytes + size > BYTES_PER_PAGE)
    return refusal("keepalive-count", `${BYTES_PER_PAGE} bytes of URLs and headers for a page`);
  const count = (sign: number): void => {
    for (const load of [own, all])
      [load.requests, load.bytes] = [load.requests + sign, load.bytes + sign * size];
  };
  count(1);
  controller.leaveLoads = () => {
    controller.leaveLoads = undefined;
    count(-1);
  };
  return null;
}

const requestLimits: Quirk = {
  id: "keepalive-request-limits",
  summary:
    "A page and its frames can have at most 256 keepalive requests in flight, with 512 KiB of URLs and headers between them.",
  source: "services/network/url_loader_factory.cc: URLLoaderFactory::CreateLoaderAndStartWithSyncClient",
  after: ["hsts-is-a-redirect"],
  algorithms: (base) => ({
    /** A request counts from when its preflight is over. A preflight itself is not keepalive. */
    *httpNetworkOrCacheFetch(ua, fetchParams, ...rest) {
      const { request, controller } = fetchParams;
      const page = request.keepalive && request.client !== null ? topLevelDocument(request.client) : null;
      const refused = page && !controller.leaveLoads ? joinLoads(ua, page, fetchParams) : null;
      return refused ? networkError(refused) : yield* base.httpNetworkOrCacheFetch(ua, fetchParams, ...rest);
    },

    setDoneFlag(ua, fetchParams) {
      fetchParams.controller.leaveLoads?.();
      base.setDoneFlag(ua, fetchParams);
    },
  }),
};

const timesOut: Quirk = {
  id: "keepalive-times-out",
  summary: "A keepalive request is given up 30 seconds after its page has gone.",
  source: "observed",
  breaks: {
    "keepalive-survives": "The keepalive requests of a worker end with it, and any other 30 s later",
  },
  algorithms: (base) => ({
    terminateFetchGroup(ua, group) {
      base.terminateFetchGroup(ua, group);
      for (const { request, controller } of group.fetchRecords) {
        if (!request.keepalive || controller.state !== "ongoing") continue;
        const giveUp = () => request.done || ua.terminateFetchController(controller);
        controller.orphanTimer = ua.runtime.startTimer(ORPHAN_LIFETIME, () =>
          ua.runtime.soon(fetchActor(request), "time-out", giveUp),
        );
      }
    },

    setDoneFlag(ua, fetchParams) {
      if (fetchParams.controller.orphanTimer) fetchParams.controller.orphanTimer.fire = null;
      base.setDoneFlag(ua, fetchParams);
    },
  }),
};

export const keepaliveLimits = [requestLimits, timesOut, budgetHeldUntilRead];
