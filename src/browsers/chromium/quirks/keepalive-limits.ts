import type { Agent } from "../../../agent/agent.ts";
import type { Timer } from "../../../agent/clock.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { type Body, ByteStream, bodyFromStream } from "../../../fetch/body.ts";
import { type FetchParams, fetchActor } from "../../../fetch/records.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { networkError, type Refusal, type Response, refusal, unfiltered } from "../../../fetch/response.ts";
import type { Document } from "../../../navigables/records.ts";
import { topLevelDocument } from "../../../navigables/records.ts";
import { saysNoStore } from "../../../storage/cache-policy.ts";

/** What some keepalive requests that the network has not finished with add up to. */
interface Load {
  requests: number;
  /** Of their URLs and headers. */
  bytes: number;
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, for a tab's page, the load of all its frames and workers. */
    keepaliveLoad?: Load;
  }
}

declare module "../../../agent/agent.ts" {
  interface AgentState {
    /** Under the `chromium` patch, the load of all pages. */
    keepaliveLoad?: Load;
  }
}

declare module "../../../fetch/records.ts" {
  interface FetchGroup {
    /** Under the `chromium` patch, the budget of fetches whose responses the page has not read. */
    unreadKeepaliveBytes?: number;
  }
  interface FetchController {
    /** Under the `chromium` patch, takes its request out of the loads. */
    leaveLoads?: (() => void) | undefined;
    /** Under the `chromium` patch, ends a keepalive request whose page has gone. */
    orphanTimer?: Timer;
  }
}

/** See `network::URLLoaderFactory::CreateLoaderAndStart`. */
const REQUESTS_PER_PAGE = 256;
const REQUESTS_IN_ALL = 2048;
const BYTES_PER_PAGE = 524_288;
/** Milliseconds for which a request may outlive its page. See `KeepAliveURLLoader`. */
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

/** The same bytes, in a stream that tells when it is first read or canceled. */
function watched({ stream }: Body, onTaken: () => void): Body {
  const copy = new ByteStream();
  copy.onCancel = (reason) => (onTaken(), stream.cancel(reason));
  copy.onObserve = () => {
    copy.onObserve = null;
    onTaken();
    stream.observe({
      chunk: (bytes) => copy.enqueue(bytes),
      end: () => copy.close(),
      fail: (why) => copy.fail(why),
    });
  };
  return bodyFromStream(copy);
}

/**
 * A fetch is over only when its body has been read. Chromium reads it for the page after a moment, unless it is
 * `no-store`: see `BufferingBytesConsumer`. Gives the response for the page.
 */
function holdBudget(ua: Agent, { request }: FetchParams, response: Response): Response {
  const { client, keepaliveBytes: bytes = 0 } = request;
  if (client === null) return response;
  const { fetchGroup } = client;
  const internal = unfiltered(response);
  const { body } = internal;
  let isHeld = false;
  let isTaken = false;
  const release = (): void => {
    if (isHeld) fetchGroup.unreadKeepaliveBytes = (fetchGroup.unreadKeepaliveBytes ?? 0) - bytes;
    [isHeld, isTaken] = [false, true];
  };
  const hold = (): void => {
    if (isTaken) return;
    isHeld = true;
    fetchGroup.unreadKeepaliveBytes = (fetchGroup.unreadKeepaliveBytes ?? 0) + bytes;
    if (!body?.stream.bytes.length) ua.runtime.queueTask(client, "networking", release);
    else if (!saysNoStore(internal.headerList)) ua.runtime.whenIdle(fetchActor(request), "buffer", release);
  };
  if (body === null) hold();
  else body.stream.observe({ end: hold });
  return response.body === null ? response : { ...response, body: watched(response.body, release) };
}

export const keepaliveLimits: Replacements = (base) => ({
  /** A request counts from when its preflight is over. */
  *httpNetworkOrCacheFetch(ua, params, ...rest) {
    const { request, controller } = params;
    const page =
      request.keepalive && request.client !== null && params.id === controller.id
        ? topLevelDocument(request.client)
        : null;
    const refused = page && !controller.leaveLoads ? joinLoads(ua, page, params) : null;
    return refused ? networkError(refused) : yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
  },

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

  setDoneFlag(ua, params) {
    if (params.controller.orphanTimer) params.controller.orphanTimer.fire = null;
    params.controller.leaveLoads?.();
    base.setDoneFlag(ua, params);
  },

  fetchMethod(ua, client, input, init, promise) {
    if (client.page === null) return base.fetchMethod(ua, client, input, init, promise);
    const controller = base.fetchMethod(ua, client, input, init, {
      resolve(object) {
        const params = controller?.handedOver;
        if (params?.request.keepaliveBytes) object.response = holdBudget(ua, params, object.response);
        promise.resolve(object);
      },
      reject: (error) => promise.reject(error),
    });
    return controller;
  },

  inflightKeepaliveBytes: (ua, group, asking) =>
    base.inflightKeepaliveBytes(ua, group, asking) + (group.unreadKeepaliveBytes ?? 0),
});
