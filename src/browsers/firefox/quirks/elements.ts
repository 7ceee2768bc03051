import { requestWith } from "../../../fetch/request.ts";
import { isOkStatus, unfiltered } from "../../../fetch/response.ts";
import { noBytes, sliceBytes, utf8Decode } from "../../../infra/bytes.ts";
import type { Origin } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";
import { forgetResource } from "../../../storage/memory/records.ts";
import {
  linkHeaderPrefetch,
  mediaAsksForRange,
  scriptTypeCheckedLate,
  styleSheetInitiatorIsLink,
} from "../../common/elements.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `style-sheet-is-initiator`, the origin of the sheet that names it. */
    sheetOrigin?: Origin;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** For `style-sheet-twice-without-charset`, the URLs that have had their first request. */
    sheetsAskedFor?: Set<string>;
  }
}

const noManifest: Quirk = {
  id: "manifest-not-requested",
  summary: "A page's web app manifest is not requested.",
  source: "observed",
  algorithms: () => ({ updateManifest() {} }),
};

const fontPreloads: Quirk = {
  id: "font-preload-uses-cors",
  summary: "A font's preload uses CORS even without a `crossorigin` attribute.",
  source: "observed",
  algorithms: (base) => ({
    createPotentialCorsRequest(ua, client, url, load) {
      const request = base.createPotentialCorsRequest(ua, client, url, load);
      if (load.destination === "font") request.mode = "cors";
      return request;
    },
  }),
};

const sheetIsInitiator: Quirk = {
  id: "style-sheet-is-initiator",
  summary:
    "The `Sec-Fetch-Site` of an image that a style sheet names goes by the sheet's origin, and not the page's.",
  source: "observed",
  breaks: { "metadata-truthful": "A style sheet is the initiator of its images" },
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      if (load.isForStyle && load.destination === "image" && load.referrer)
        request.sheetOrigin = load.referrer.origin;
      return request;
    },

    secFetchSite(ua, request) {
      const { sheetOrigin: origin } = request;
      return base.secFetchSite(ua, origin ? requestWith(request, { origin }) : request);
    },
  }),
};

const downloads: Quirk = {
  id: "download-is-a-navigation",
  summary: "The request of a `download` link has the headers of a navigation.",
  source: "observed",
  breaks: { "metadata-truthful": "A download looks like a navigation" },
  algorithms: (base) => ({
    appendFetchMetadataHeaders(ua, request) {
      if (request.initiator !== "download") return base.appendFetchMetadataHeaders(ua, request);
      const document = request.client?.document;
      const userActivation = !!document && ua.hasTransientActivation(document);
      request.headerList.set("Accept", ua.constants.documentAccept);
      request.headerList.set("Upgrade-Insecure-Requests", "1");
      base.appendFetchMetadataHeaders(
        ua,
        requestWith(request, { mode: "navigate", destination: "document", userActivation }),
      );
    },
  }),
};

const hintsMindStatus: Quirk = {
  id: "hint-fails-on-status",
  summary:
    "The `<link>` of a preload or a prefetch fires `error` if the response's status is not in the 200s.",
  source: "observed",
  algorithms: (base) => ({
    hintSucceeded: (ua, load, result) =>
      isOkStatus(unfiltered(result.response).status) && base.hintSucceeded(ua, load, result),
  }),
};

const templates: Quirk = {
  id: "scanner-reads-templates",
  summary: "The preload scanner runs before any script, and asks even for what a `<template>` names.",
  source: "observed",
  algorithms: () => ({ scansBeforeInlineScripts: () => true, scansTemplates: () => true }),
};

/** How much of a document is searched for its `<meta charset>`. */
const PRESCAN = 1024;

function guessesEncoding({ arrival }: Document): boolean {
  const { headerList, body } = arrival ? unfiltered(arrival.response) : { headerList: null, body: null };
  if (headerList === null || !headerList.has("content-type")) return false;
  const start = utf8Decode(sliceBytes(body?.stream.bytes ?? noBytes, 0, PRESCAN));
  return !/charset=/i.test(headerList.get("content-type") ?? "") && !/<meta[^>]+charset/i.test(start);
}

const sheetsTwice: Quirk = {
  id: "style-sheet-twice-without-charset",
  summary:
    "A page that does not declare its encoding asks twice for each style sheet that its head links to, unless the HTTP cache can answer.",
  source: "observed",
  algorithms: (base) => ({
    /** The first request is for another encoding than the page turns out to have, so nothing else may use it. */
    joinSpeculativeFetch(ua, request, done) {
      const { destination, renderBlocking, referrer, client, urlList } = request;
      const isLinked = destination === "style" && renderBlocking && referrer === "client";
      const document = client?.document;
      if (
        isLinked &&
        document &&
        guessesEncoding(document) &&
        !document.sheetsAskedFor?.has(urlList[0].href)
      ) {
        (document.sheetsAskedFor ??= new Set()).add(urlList[0].href);
        const wasted = Object.assign(ua.cloneRequest(request), { initiatorType: null });
        if (!ua.violatesCsp(wasted, wasted.policyContainer))
          ua.fetch(wasted, { processResponseConsumeBody() {} });
        if (wasted.memoryResource) forgetResource(wasted.memoryResource);
      }
      return base.joinSpeculativeFetch(ua, request, done);
    },
  }),
};

const sheetsOwnPolicy: Quirk = {
  id: "linked-sheet-ignores-page-referrer-policy",
  summary:
    "The images and fonts that a linked style sheet names go by its own referrer policy or else the default one, whatever the page's is.",
  source: "observed",
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      if (load.isForStyle && load.referrer) request.referrerPolicy ||= ua.constants.defaultReferrerPolicy;
      return request;
    },
  }),
};

export const elements = [
  sheetsOwnPolicy,
  scriptTypeCheckedLate,
  hintsMindStatus,
  templates,
  sheetsTwice,
  styleSheetInitiatorIsLink,
  downloads,
  linkHeaderPrefetch,
  mediaAsksForRange,
  noManifest,
  fontPreloads,
  sheetIsInitiator,
];
