import type { ReferrerPolicy } from "../fetch/request.ts";
import { USER_AGENT } from "../infra/user-agent.ts";

/** The limits that the specs give. A patch can change any of them. */
export const livingConstants = {
  /** Bytes of keepalive bodies that one fetch group may have in flight. */
  keepaliveQuota: 65_536,
  /** Deferred-fetch bytes for a whole tab. */
  deferredFetchTabQuota: 655_360,
  /** Deferred-fetch bytes that one family of documents may aim at one origin. */
  deferredFetchOriginQuota: 65_536,
  deferredFetchNormalQuota: 65_536,
  deferredFetchMinimalQuota: 8_192,
  /** The part of the tab's quota that is set aside for frames with the minimal quota. */
  deferredFetchMinimalPool: 131_072,
  /** The name of what `fetchLater` throws for a URL that is not potentially trustworthy. */
  deferredFetchUntrustworthyError: "TypeError",
  redirectLimit: 20,
  /** What browsers allow where HTTP leaves it to them: connections to an HTTP/1.1 server, and requests on one of HTTP/2. */
  http1Connections: 6,
  http2Streams: 100,
  /** Milliseconds. */
  idleConnectionLifetime: 300_000,
  referrerLengthLimit: 4_096,
  defaultReferrerPolicy: "strict-origin-when-cross-origin" as ReferrerPolicy,
  safelistedHeaderValueLimit: 128,
  safelistedHeadersTotalLimit: 1_024,
  /** Seconds. */
  preflightDefaultMaxAge: 5,
  cookieSizeLimit: 4_096,
  /** Seconds: 400 days. */
  cookieAgeLimit: 34_560_000,
  /** Milliseconds. HTML asks only that it be a few seconds at most. */
  transientActivationDuration: 5_000,
  /** Milliseconds, until a stream gives its own. HTML asks only that it be a few seconds. */
  eventSourceReconnectionTime: 3_000,
  /** Milliseconds after its last update check at which a service worker registration is stale. */
  registrationStaleAge: 86_400_000,
  userAgent: USER_AGENT,
  documentAccept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
};

type LivingConstants = typeof livingConstants;

export interface Constants extends LivingConstants {}
