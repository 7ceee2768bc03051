import type { ResponseHead, WireRequest } from "../agent/network.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { HeaderList } from "../infra/header-list.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { QuotaHolder, Reservation } from "./deferred/records.ts";
import type {
  CredentialsMode,
  Destination,
  ReferrerPolicy,
  Request,
  RequestMode,
  RequestSource,
} from "./request.ts";
import type { Response } from "./response.ts";
import type { TimingEntry } from "./timing-info.ts";

export type CallbackName =
  | "request-body-chunk"
  | "request-end-of-body"
  | "early-hints"
  | "response"
  | "response-end-of-body"
  | "consume-body";

/** What an explanation is of. */
export type Happening =
  | "cookie-withheld"
  | "cookie-ignored"
  | "cookie-not-deleted"
  | "referer-trimmed"
  | "referer-missing"
  | "origin-null"
  | "authorization-dropped"
  | "method-changed"
  | "preflight-needed"
  | "headers-hidden"
  | "opener-cut"
  | "cache-awaited"
  | "preload-passed-over"
  | "cache-revalidated"
  | "cache-passed-over"
  | "cache-shared"
  | "memory-used"
  | "connection-awaited"
  | "request-repeated"
  | "navigation-restarted";

/** `client` is an environment's number, and `fetch` a fetch controller's. */
export type FetchEvent =
  | {
      type: "fetch-started";
      fetch: number;
      client: number | null;
      source: RequestSource;
      /** The deferred fetch record, navigation or prefetch record that it serves, or 0. */
      record: number;
      method: string;
      url: Url;
      origin: Origin;
      destination: Destination;
      mode: RequestMode;
      credentials: CredentialsMode;
      referrerPolicy: ReferrerPolicy;
      initiator: Request["initiator"];
      initiatorType: string | null;
      keepalive: boolean;
      isPreload: boolean;
      /** Null for a stream, too. */
      body: Bytes | null;
      /** The fetch of the navigation whose request it sends on for a service worker. */
      passedOn?: number | undefined;
      bodyLength: number | null;
      onParallelQueue: boolean;
    }
  | { type: "request-sent"; request: WireRequest; includesCredentials: boolean; isIsolated: boolean }
  /** The browser takes in a response's head. Its cookies, its clearing and its cache entry are logged next. */
  | { type: "response-received"; request: number; head: ResponseHead }
  | { type: "fetch-redirected"; fetch: number; status: number; headers: HeaderList; url: Url }
  | {
      type: "url-upgraded";
      fetch: number;
      url: Url;
      by: "upgrade-insecure-requests" | "mixed-content" | "hsts";
    }
  | {
      type: "cache-used";
      fetch: number;
      url: Url;
      how: "fresh" | "stale" | "validated" | "preload" | "preflight";
      /** Why the server was not asked, for `fresh` and `stale`. */
      reason?: ReasonCode;
      detail?: string;
    }
  /** Why something was as it was. It changes nothing, and holds no cookie's or credential's value. */
  | {
      type: "explanation";
      what: Happening;
      /** 0 when a script did it with no fetch. */
      fetch: number;
      /** The number of the wire request that it is about. */
      hop?: number;
      url: Url;
      reason: ReasonCode;
      detail: string;
      /** Their names. */
      cookies?: readonly string[];
    }
  | {
      type: "fetch-responded";
      fetch: number;
      url: Url;
      status: number;
      headers: HeaderList;
      responseType: Response["type"];
    }
  /** It ended in a network error, or its body broke off. `url` is the hop at which it did. */
  | { type: "fetch-failed"; fetch: number; method: string; url: Url; reason: ReasonCode; detail: string }
  | { type: "login-answered"; fetch: number; url: Url; isCanceled: boolean }
  | { type: "fetch-done"; fetch: number }
  /** A callback ran. `value` is a chunk's or a body's length, or a response's status. */
  | { type: "fetch-callback"; fetch: number; callback: CallbackName; value: number | null | "failure" }
  | { type: "timing-entry"; fetch: number; client: number; entry: TimingEntry }
  | { type: "group-terminated"; client: number }
  /** An API turned a call down before there was any fetch. */
  | {
      type: "call-refused";
      api: "fetch" | "fetchLater" | "sendBeacon" | "XMLHttpRequest" | "EventSource" | "WebSocket";
      client: number;
      url: Url | null;
      body: Bytes | null;
      bodyLength: number | null;
      reason: ReasonCode;
      detail: string;
    }
  | {
      type: "deferred-queued";
      deferred: number;
      client: number;
      method: string;
      url: Url;
      referrer: Request["referrer"];
      headers: HeaderList;
      bodyLength: number | null;
      /** What it was charged. */
      length: number;
      activateAfter: number | null;
    }
  | { type: "deferred-activated"; deferred: number }
  | { type: "quota-reserved"; navigable: number; reservation: Reservation; allow: string | null }
  | {
      type: "quota-exceeded";
      client: number;
      requested: number;
      available: number;
      holders: readonly QuotaHolder[];
    };
