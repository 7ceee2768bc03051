import { type Request, requestWith } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `element-sends-origin`. A request that is repeated to revalidate has lost its source, but keeps this. */
    isForElement?: boolean;
  }
}

const acceptHeader: Quirk = {
  id: "accept-header",
  summary:
    "The `Accept` header of documents, images and prefetches lists newer image formats and signed exchanges.",
  source: "observed",
  constants: {
    documentAccept:
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
  },
  algorithms: (base) => ({
    defaultAcceptValue(ua, request) {
      if (request.initiator === "prefetch" && request.mode === "cors")
        return "application/signed-exchange;v=b3;q=0.7,*/*;q=0.8";
      if (request.destination !== "image") return base.defaultAcceptValue(ua, request);
      return "image/jxl,image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8";
    },
  }),
};

const userAgentForbidden: Quirk = {
  id: "user-agent-forbidden",
  summary: "A script cannot set the `User-Agent` header.",
  source: "observed",
  algorithms: (base) => ({
    isForbiddenRequestHeader: (ua, name, value) =>
      name.toLowerCase() === "user-agent" || base.isForbiddenRequestHeader(ua, name, value),
  }),
};

const downloadHeaders: Quirk = {
  id: "download-headers",
  summary: "The request of a `download` link has `Sec-Fetch-Mode: navigate`, and no `Accept` header.",
  source: "observed",
  algorithms: (base) => ({
    appendFetchMetadataHeaders(ua, request) {
      if (request.initiator !== "download") return base.appendFetchMetadataHeaders(ua, request);
      base.appendFetchMetadataHeaders(ua, requestWith(request, { mode: "navigate" }));
      request.headerList.delete("accept");
    },
  }),
};

const postsAskForValidation: Quirk = {
  id: "posts-ask-for-validation",
  summary: "A link's pings and a posted form are sent with `Cache-Control: max-age=0`.",
  source: "third_party/blink/renderer/core/loader/ping_loader.cc: PingLoader::SendLinkAuditPing",
  algorithms: (base) => ({
    prepareRequest(ua, fetchParams) {
      const { request } = fetchParams;
      const isPostedForm = request.mode === "navigate" && request.method === "POST";
      if (request.cacheMode === "default" && (isPostedForm || request.initiatorType === "ping"))
        request.cacheMode = "no-cache";
      return base.prepareRequest(ua, fetchParams);
    },
  }),
};

const xhrCharset: Quirk = {
  id: "xhr-charset",
  summary:
    "`XMLHttpRequest` rewrites any charset in the `Content-Type` of a text body to `UTF-8`, in capitals.",
  source: "observed",
  algorithms: () => ({
    correctXhrCharset: (_ua, contentType) =>
      contentType.replace(/(;\s*charset\s*=\s*["']?)[^\s"';]+/gi, "$1UTF-8"),
  }),
};

const elementSendsOrigin: Quirk = {
  id: "element-sends-origin",
  summary:
    "An element that loads in CORS mode sends the `Origin` header even to its own origin, except for a manifest.",
  source: "observed",
  breaks: { "origin-truthful": "It sends Origin, and hides it, by rules of its own" },
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      request.isForElement = load.destination !== "compression-dictionary";
      return request;
    },

    appendOriginHeader(ua, request) {
      base.appendOriginHeader(ua, request);
      const { mode, destination, initiator, isForElement } = request;
      if (destination === "manifest") return;
      if (mode === "cors" && (isForElement || initiator === "prefetch" || destination !== ""))
        request.headerList.appendIfAbsent("Origin", ua.serializeRequestOrigin(request));
    },
  }),
};

const originIgnoresReferrerPolicy: Quirk = {
  id: "origin-ignores-referrer-policy",
  summary: "A referrer policy turns the `Origin` header into `null` only for a navigation.",
  source: "observed",
  breaks: { ...elementSendsOrigin.breaks },
  algorithms: (base) => ({
    referrerPolicyHidesOrigin: (ua, request) =>
      request.mode === "navigate" && base.referrerPolicyHidesOrigin(ua, request),
  }),
};

function hasChangedOrigin({ urlList }: Request): boolean {
  return urlList.some(({ origin }) => !isSameOrigin(origin, urlList[0].origin));
}

const redirectHidesOrigin: Quirk = {
  id: "redirect-hides-origin",
  summary: "Outside CORS mode, any redirect to another origin turns the `Origin` header into `null`.",
  source: "net/url_request/redirect_util.cc: RedirectUtil::UpdateHttpRequest",
  breaks: { ...elementSendsOrigin.breaks },
  algorithms: (base) => ({
    serializeRequestOrigin: (ua, request) =>
      request.mode !== "cors" && hasChangedOrigin(request)
        ? "null"
        : base.serializeRequestOrigin(ua, request),
  }),
};

export const requestHeaders = [
  acceptHeader,
  userAgentForbidden,
  downloadHeaders,
  postsAskForValidation,
  xhrCharset,
  elementSendsOrigin,
  originIgnoresReferrerPolicy,
  redirectHidesOrigin,
];
