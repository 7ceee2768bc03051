import { apiBaseUrl, type Environment } from "../../../agent/environment.ts";
import { WebException } from "../../../agent/errors.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { ElementLoad } from "../../../fetch/elements.ts";
import type { Request } from "../../../fetch/request.ts";
import { networkError } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url, withoutCredentials } from "../../../infra/url.ts";
import { committedDocument } from "./loaders.ts";
import { awaitBody } from "./sniffing.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, where its destination no longer says so. */
    isForDictionary?: boolean;
    /** Under the `chromium` patch, where its source may no longer say so, as when it is repeated to revalidate. */
    isForElement?: boolean;
  }
}

const dictionaryRequest: Partial<Request> = {
  isForDictionary: true,
  destination: "",
  referrer: "no-referrer",
  credentialsMode: "omit",
};

/** Whether it is for a `<link>` that no part of the page is waiting for. */
export function isHint({ initiator, isForDictionary }: Request): boolean {
  return initiator === "prefetch" || isForDictionary === true;
}

function mindsStatus(request: Request): boolean {
  return ["style", "font", "worker"].includes(request.destination) || isHint(request);
}

function refuseForeignWorker(client: Environment, url: Url, load: ElementLoad): void {
  if (
    load.destination === "worker" &&
    !load.isModule &&
    isHttpUrl(url) &&
    !isSameOrigin(url.origin, client.origin)
  )
    throw new WebException(
      "SecurityError",
      "mode-same-origin",
      "A worker's script must be of its owner's origin",
    ).shownAs(`Script at '${url.href}' cannot be accessed from origin '${client.origin.serialized}'.`);
}

export const elements: Replacements = (base) => ({
  createElementRequest(ua, client, url, load) {
    refuseForeignWorker(client, url, load);
    const asked = typeof load.crossOrigin === "string" ? withoutCredentials(url) : url;
    const request = base.createElementRequest(ua, client, asked, load);
    if (load.destination === "style" && load.initiatorType === undefined) request.initiatorType = "link";
    if (load.destination === "compression-dictionary") Object.assign(request, dictionaryRequest);
    else request.isForElement = true;
    if (/^(audio|video)$/.test(load.destination)) request.headerList.set("Range", "bytes=0-");
    if (isHint(request)) request.integrityMetadata = "";
    if (load.isInMarkup) request.parserMetadata = "parser-inserted";
    return request;
  },

  failsOnStyleSheetType: () => false,

  /** An element in CORS mode tells its own origin who it is. */
  appendOriginHeader(ua, request) {
    base.appendOriginHeader(ua, request);
    const { mode, destination, initiator, isForElement } = request;
    if (mode === "cors" && (isForElement || initiator === "prefetch" || destination !== ""))
      request.headerList.appendIfAbsent("Origin", ua.serializeRequestOrigin(request));
  },

  /** Pings and posted forms ask for validation. */
  addFetchRecord(ua, params) {
    const { request } = params;
    const isPostedForm = request.mode === "navigate" && request.method === "POST";
    if (request.cacheMode === "default" && (isPostedForm || request.initiatorType === "ping"))
      request.cacheMode = "no-cache";
    base.addFetchRecord(ua, params);
  },

  fetchElementResource(ua, client, load, done) {
    // In a prerendered page the request is made only later, and the call must throw now.
    const url = load.destination === "worker" ? parseUrl(load.url, apiBaseUrl(client)) : null;
    if (url) refuseForeignWorker(client, url, load);
    // A dictionary waits for idle time, which comes only between frames.
    const isNeverIdle =
      client.document !== null &&
      committedDocument(client.document) === null &&
      client.document.navigable.tab.navigable.activeDocument.isNeverRendered;
    if (load.destination === "compression-dictionary" && isNeverIdle) return null;
    return base.fetchElementResource(ua, client, load, done);
  },

  /** A script's type is judged only when all of it has come. Style sheets, workers and hints give up at an error's status. */
  *obtainResponse(ua, params) {
    const response = yield* base.obtainResponse(ua, params);
    const { request } = params;
    const { body, status } = response;
    if (request.source !== "element" || body === null) return response;
    if (
      ["script", "worker"].includes(request.destination) &&
      (ua.blockByMimeType(response, request) ?? ua.blockByNosniff(response, request))
    )
      yield* awaitBody(params, body.stream, () => false);
    return mindsStatus(request) && status >= 400
      ? networkError("agent-override", `its status is ${status}`)
      : response;
  },
});
