import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { bodyFromBytes } from "../../fetch/body.ts";
import { createRequest } from "../../fetch/request.ts";
import { noBytes } from "../../infra/bytes.ts";
import type { Origin } from "../../infra/origin.ts";
import { withoutCredentials, withScheme } from "../../infra/url.ts";
import type { Quirk } from "../quirk.ts";

export const emptyFragmentNotInherited: Quirk = {
  id: "empty-fragment-not-inherited",
  summary: "A redirect does not carry an empty fragment over to the next URL.",
  source: "observed",
  algorithms: (base) => ({
    locationUrl: (ua, response, requestFragment) => base.locationUrl(ua, response, requestFragment || null),
  }),
};

export const locationHidesCredentials: Quirk = {
  id: "location-hides-credentials",
  summary: "`location.href` leaves out the user name and password of the page's URL.",
  source: "observed",
  algorithms: () => ({ locationHref: (_ua, document) => withoutCredentials(document.url).href }),
};

/** An opaque origin remembers the one that it came from. A blank document's came from its creator. */
function precursorOf({ origin, creationUrl, document, id }: Environment): Origin {
  if (!origin.isOpaque) return origin;
  const creator = document?.url.scheme === "about" && document.navigable.activeEntry.documentState.initiator;
  return creator && creator.id < id ? precursorOf(creator) : creationUrl.origin;
}

export const mixedContentByScheme: Quirk = {
  id: "mixed-content-by-scheme",
  summary: "Mixed content is blocked only if the document itself, or its top-level page, came from `https:`.",
  source: "observed",
  algorithms: () => ({
    prohibitsMixedSecurityContexts(_ua, environment) {
      let top = environment;
      while (top.parent !== null) top = top.parent;
      return [environment, top].some((global) => precursorOf(global).scheme === "https");
    },
  }),
};

export const integrityOfNoBody: Quirk = {
  id: "integrity-of-no-body",
  summary: "A response that has no body is checked for integrity as if its body were empty.",
  source: "observed",
  algorithms: (base) => ({
    verifyIntegrity(ua, fetchParams, response) {
      const isEmpty = response.body === null && (response.type === "basic" || response.type === "cors");
      return base.verifyIntegrity(
        ua,
        fetchParams,
        isEmpty ? { ...response, body: bodyFromBytes(noBytes) } : response,
      );
    },
  }),
};

export const mixedSocketThrows: Quirk = {
  id: "mixed-socket-throws",
  summary: "In a secure page, `new WebSocket()` throws a `SecurityError` for an insecure URL.",
  source: "observed",
  algorithms: (base) => ({
    checkWebSocketArguments(ua, client, input, protocols) {
      const url = base.checkWebSocketArguments(ua, client, input, protocols);
      if (url.scheme !== "ws") return url;
      const request = createRequest(withScheme(url, "http"), client);
      if (ua.shouldUpgradeRequest(request)) return withScheme(url, "wss");
      if (ua.blockMixedContent(request) === null) return url;
      const message = "An insecure WebSocket connection may not be initiated from a page loaded over HTTPS.";
      throw new WebException("SecurityError", "mixed-content", message);
    },
  }),
};

export const socketLostQuietly: Quirk = {
  id: "socket-lost-quietly",
  summary: "When a server drops a WebSocket's connection, the page gets `close` with no `error` before it.",
  source: "observed",
  algorithms: () => ({
    loseWebSocketConnection: (ua, socket, why) => ua.closeWebSocketConnection(socket, why),
  }),
};

export const abortedBodyIsTimed: Quirk = {
  id: "aborted-body-has-timing",
  summary: "A fetch that is aborted while its body is coming gets a timing entry.",
  source: "observed",
  algorithms: (base) => ({
    reportBrokenBody: (ua, fetchParams, response, reason) =>
      base.reportBrokenBody(ua, fetchParams, response, reason === "aborted" ? "body-broken" : reason),
  }),
};
