import { currentUrl, type Request } from "../../../fetch/request.ts";
import { networkError, refusal } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { userinfoOf, withoutCredentials } from "../../../infra/url.ts";
import {
  abortedBodyIsTimed,
  mixedContentByScheme as commonMixedContentByScheme,
  integrityOfNoBody,
  locationHidesCredentials,
} from "../../common/requests.ts";
import type { Quirk } from "../../quirk.ts";
import { isKeptByBrowser } from "./loaders.ts";

const fewerBadPorts: Quirk = {
  id: "fewer-bad-ports",
  summary: "Requests to ports 4190 and 6679 are allowed.",
  source: "net/base/port_util.cc: kRestrictedPorts",
  algorithms: (base) => ({
    blockBadPort: (ua, request) =>
      [4190, 6679].includes(currentUrl(request).port ?? 0) ? null : base.blockBadPort(ua, request),
  }),
};

const aboutBlankFails: Quirk = {
  id: "fetching-about-blank-fails",
  summary: "Only a navigation can load `about:blank`, and any other request for it fails.",
  source: "observed",
  algorithms: (base) => ({
    *schemeFetch(ua, fetchParams) {
      const { request } = fetchParams;
      const isRefused = currentUrl(request).scheme === "about" && request.mode !== "navigate";
      return isRefused ? networkError("scheme-unsupported") : yield* base.schemeFetch(ua, fetchParams);
    },
  }),
};

/** Only the URL of a tab, a worker, a WebSocket or an `XMLHttpRequest` may have credentials in it, and those that repeat their client's. */
export function hasEmbeddedCredentials(request: Request): boolean {
  const url = currentUrl(request);
  if (!url.includesCredentials || ["document", "worker"].includes(request.destination)) return false;
  if (request.mode === "websocket" || request.initiatorType === "xmlhttprequest") return false;
  // The browser process follows a keepalive request's redirects, and has no such rule.
  if (isKeptByBrowser(request) && request.urlList.length > 1) return false;
  const embedder = request.reservedClient?.navigable.container?.document ?? request.client?.document;
  const home = embedder?.url ?? request.client?.creationUrl;
  return !home || !isSameOrigin(home.origin, url.origin) || userinfoOf(home) !== userinfoOf(url);
}

const noUrlCredentials: Quirk = {
  id: "no-credentials-in-subresource-url",
  summary:
    "A subresource or frame is blocked if its URL has a user name or password that its page's URL lacks.",
  source:
    "third_party/blink/renderer/core/loader/base_fetch_context.cc: ShouldBlockFetchAsCredentialedSubresource",
  algorithms: (base) => ({
    prepareRequest: (ua, fetchParams) =>
      base.prepareRequest(ua, fetchParams) ??
      (hasEmbeddedCredentials(fetchParams.request) ? refusal("redirect-userinfo") : null),

    /** A `crossorigin` attribute strips them, so that request goes. */
    createElementRequest: (ua, client, url, load) =>
      base.createElementRequest(
        ua,
        client,
        typeof load.crossOrigin === "string" ? withoutCredentials(url) : url,
        load,
      ),
  }),
};

const mixedContentByScheme: Quirk = {
  ...commonMixedContentByScheme,
  source:
    "third_party/blink/renderer/core/loader/mixed_content_checker.cc: MixedContentChecker::InWhichFrameIsContentMixed",
};

const opaqueTimingHasNoSize: Quirk = {
  id: "opaque-timing-has-no-size",
  summary:
    "A timing entry shows the size of another origin's body only with `Timing-Allow-Origin`, and not for CORS alone.",
  source: "observed",
  algorithms: (base) => ({
    markResourceTiming(ua, fetch, global, entry) {
      const bodyInfo = entry.isOpaque
        ? { ...entry.bodyInfo, encodedSize: 0, decodedSize: 0 }
        : entry.bodyInfo;
      base.markResourceTiming(ua, fetch, global, { ...entry, bodyInfo });
    },
  }),
};

export const requests = [
  fewerBadPorts,
  aboutBlankFails,
  noUrlCredentials,
  locationHidesCredentials,
  mixedContentByScheme,
  integrityOfNoBody,
  opaqueTimingHasNoSize,
  abortedBodyIsTimed,
];
