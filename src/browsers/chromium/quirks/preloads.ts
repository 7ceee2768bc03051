import type { Replacements } from "../../../agent/patch.ts";
import { ByteStream, bodyFromStream } from "../../../fetch/body.ts";
import type { PreloadEntry } from "../../../fetch/preload.ts";
import { networkError, type Response, unfiltered } from "../../../fetch/response.ts";
import { parseUrl } from "../../../infra/url.ts";
import { isHint } from "./elements.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, the entry that it is to fill. */
    preloadEntry?: PreloadEntry | undefined;
    /** Under the `chromium` patch, what it put there before its body had come. */
    preloadedHead?: Response;
  }
}

const CONDITION = /^if-(match|none-match|(un)?modified-since|range)$/;

/** A preload that the page itself refused is forgotten. One that failed on the network is not. */
function wasRefusedByPage({ request, response }: PreloadEntry): boolean {
  const reason = response?.error?.reason ?? "";
  if (reason === "nosniff") return request.destination === "style";
  return /^(csp|mixed-content|integrity-policy|redirect-userinfo)/.test(reason);
}

/** So that a reader who gives up does not stop the preload. */
export function withOwnBody(response: Response): Response {
  const stream = new ByteStream();
  response.body?.stream.observe({
    chunk: (bytes) => stream.enqueue(bytes),
    end: () => stream.close(),
    fail: (failure) => stream.fail(failure),
  });
  return { ...response, body: response.body && bodyFromStream(stream) };
}

/** `Link` headers, and what they leave for later requests. */
export const preloads: Replacements = (base) => ({
  fetchElementResource: (ua, client, load, done) =>
    load.hint === "preload" && load.destination === "json"
      ? null
      : base.fetchElementResource(ua, client, load, done),

  /** Only conditional headers count. `fetch()` checks integrity for itself, and needs the network to keep a request alive. */
  preloadServes(ua, entry, request) {
    if (request.keepalive || request.source === "revalidation" || isHint(request)) return false;
    if (wasRefusedByPage(entry) || entry.response?.status === 304) return false;
    if (request.headerList.all.some(({ key }) => CONDITION.test(key))) return false;
    if (request.source === "fetch") return true;
    return entry.request.isModule === request.isModule && base.preloadServes(ua, entry, request);
  },

  whyPreloadDoesNotServe(ua, entry, request) {
    if (isHint(request)) return "a prefetch takes no preload";
    if (wasRefusedByPage(entry)) return "the preload was blocked";
    if (entry.response?.status === 304) return "the preload got a 304";
    if (request.source === "fetch" || entry.request.isModule === request.isModule)
      return base.whyPreloadDoesNotServe(ua, entry, request);
    return request.isModule ? "a module needs rel=modulepreload" : "a classic script needs rel=preload";
  },

  preload(ua, request, done) {
    const controller = base.preload(ua, request, (result) => {
      // It keeps its head even if its body breaks off.
      if (request.preloadEntry && request.preloadedHead)
        request.preloadEntry.response = request.preloadedHead;
      done(result);
    });
    const entries = request.client?.document?.preloads?.values() ?? [];
    request.preloadEntry = [...entries].find((entry) => entry.request === request);
    return controller;
  },

  /** `fetch()` gets the response as soon as its head has come. */
  fetchResponseHandover(ua, params, response) {
    const { preloadEntry: entry, destination } = params.request;
    base.fetchResponseHandover(ua, params, response);
    if (!entry || destination !== "" || response.error !== null) return;
    entry.response = withOwnBody(unfiltered(response));
    params.request.preloadedHead = entry.response;
    entry.onResponseAvailable?.(entry.response);
    entry.onResponseAvailable = null;
  },

  /** It hears of the redirects that the preload followed. */
  *obtainResponse(ua, params) {
    const { request, preloadedResponseCandidate: preloadedResponse } = params;
    const response = yield* base.obtainResponse(ua, params);
    if (preloadedResponse === null || response.urlList.length < 2 || request.redirectMode === "follow")
      return response;
    if (request.redirectMode === "error") return networkError("redirect-mode-error");
    return ua.filterResponse(
      request,
      { ...response, urlList: request.urlList, body: null },
      "opaqueredirect",
    );
  },

  processHeaderLink(ua, document, link) {
    if (parseUrl(link.target, document.url)?.href === document.url.href) return;
    const process = () => base.processHeaderLink(ua, document, link);
    if (link.relations.includes("compression-dictionary")) document.afterLoad.push(process);
    else process();
    if (!link.relations.includes("prefetch")) return;
    const crossOrigin = link.attributes.get("crossorigin");
    ua.fetchElementResource(
      document.environment,
      { url: link.target, destination: "", hint: "prefetch", crossOrigin },
      () => {},
    );
  },
});
