import type { Replacements } from "../../agent/patch.ts";
import type { ElementLoad } from "../../fetch/elements.ts";
import type { Request } from "../../fetch/request.ts";
import type { Quirk } from "../quirk.ts";
import { awaitBody } from "./sniffing.ts";

/** Changes the request that an element has made. */
export function adjustingRequest(adjust: (request: Request, load: ElementLoad) => void): Replacements {
  return (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      adjust(request, load);
      return request;
    },
  });
}

export const mediaAsksForRange: Quirk = {
  id: "media-asks-for-range",
  summary: "Audio and video are requested with `Range: bytes=0-`.",
  source: "observed",
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      if (load.destination === "audio" || load.destination === "video") ua.addRangeHeader(request, 0);
      return request;
    },
  }),
};

export const linkHeaderPrefetch: Quirk = {
  id: "link-header-prefetch",
  summary: "A `Link` header with `rel=prefetch` is fetched, as a `<link>` element is.",
  source: "observed",
  algorithms: (base) => ({
    processHeaderLink(ua, document, link) {
      base.processHeaderLink(ua, document, link);
      if (!link.relations.includes("prefetch")) return;
      const crossOrigin = link.attributes.get("crossorigin");
      ua.fetchElementResource(
        document.environment,
        { url: link.target, destination: "", hint: "prefetch", crossOrigin, isFromLinkHeader: true },
        () => {},
      );
    },
  }),
};

export const styleSheetInitiatorIsLink: Quirk = {
  id: "style-sheet-initiator-is-link",
  summary: "The timing entry of a linked style sheet has the initiator type `link`.",
  source: "observed",
  algorithms: adjustingRequest((request, load) => {
    if (load.destination === "style" && load.initiatorType === undefined) request.initiatorType = "link";
  }),
};

export const scriptTypeCheckedLate: Quirk = {
  id: "script-type-checked-late",
  summary: "A script with the wrong MIME type fails only when its whole body has come.",
  source: "observed",
  algorithms: (base) => ({
    *obtainResponse(ua, fetchParams) {
      const { request } = fetchParams;
      const response = yield* base.obtainResponse(ua, fetchParams);
      const isScript = request.source === "element" && ["script", "worker"].includes(request.destination);
      if (
        isScript &&
        response.body &&
        (ua.blockByMimeType(response, request) ?? ua.blockByNosniff(response, request))
      )
        yield* awaitBody(fetchParams, response.body.stream, () => false);
      return response;
    },
  }),
};
