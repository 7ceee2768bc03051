import { type Request, requestWith } from "../../../fetch/request.ts";
import { networkError } from "../../../fetch/response.ts";
import {
  adjustingRequest,
  mediaAsksForRange,
  scriptTypeCheckedLate,
  styleSheetInitiatorIsLink,
} from "../../common/elements.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `dictionary-request`, which takes away the destination that said so. */
    isForDictionary?: boolean;
  }
}

/** Whether it is for a `<link>` that no part of the page is waiting for. */
export function isHint({ initiator, isForDictionary }: Request): boolean {
  return initiator === "prefetch" || isForDictionary === true;
}

const dictionaryRequest: Quirk = {
  id: "dictionary-request",
  summary:
    "A compression dictionary is requested with the destination `empty`, and without `Referer` or credentials.",
  source: "observed",
  algorithms: adjustingRequest((request, load) => {
    if (load.destination !== "compression-dictionary") return;
    request.isForDictionary = true;
    request.destination = "";
    request.referrer = "no-referrer";
    request.credentialsMode = "omit";
  }),
};

const hintIgnoresIntegrity: Quirk = {
  id: "hint-ignores-integrity",
  summary: "The `integrity` attribute of a link to a prefetch or a compression dictionary is ignored.",
  source: "observed",
  after: [dictionaryRequest.id],
  algorithms: adjustingRequest((request) => {
    if (isHint(request)) request.integrityMetadata = "";
  }),
};

const styleReferrerPolicy: Quirk = {
  id: "style-ignores-page-referrer-policy",
  summary:
    "The images and fonts that styles name go by their sheet's referrer policy or else the default one, whatever the page's is.",
  source: "observed",
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      if (load.isForStyle) request.referrerPolicy ||= ua.constants.defaultReferrerPolicy;
      return request;
    },
  }),
};

const wrongStyleSheetLoads: Quirk = {
  id: "wrong-style-sheet-type-loads",
  summary: "A style sheet with the wrong MIME type is left empty, but its element fires `load`.",
  source: "observed",
  algorithms: () => ({ failsOnStyleSheetType: () => false }),
};

const errorStatusHangsUp: Quirk = {
  id: "error-status-hangs-up",
  summary:
    "A style sheet, font, worker or prefetch fails on a status of 400 or more, without reading the body.",
  source: "observed",
  after: [scriptTypeCheckedLate.id],
  algorithms: (base) => ({
    *obtainResponse(ua, fetchParams) {
      const { request } = fetchParams;
      const response = yield* base.obtainResponse(ua, fetchParams);
      if (request.source !== "element" || response.body === null || response.status < 400) return response;
      const mindsStatus = ["style", "font", "worker"].includes(request.destination) || isHint(request);
      return mindsStatus ? networkError("agent-override", `its status is ${response.status}`) : response;
    },
  }),
};

const objectAcceptsDocuments: Quirk = {
  id: "object-accepts-documents",
  summary: "The navigation of an `<object>` or an `<embed>` has the same `Accept` as any other.",
  source: "observed",
  algorithms: (base) => ({
    defaultAcceptValue: (ua, request) =>
      base.defaultAcceptValue(
        ua,
        request.mode === "navigate" && /^(object|embed)$/.test(request.destination)
          ? requestWith(request, { destination: "iframe" })
          : request,
      ),
  }),
};

export const elements = [
  objectAcceptsDocuments,
  dictionaryRequest,
  hintIgnoresIntegrity,
  mediaAsksForRange,
  styleSheetInitiatorIsLink,
  styleReferrerPolicy,
  wrongStyleSheetLoads,
  scriptTypeCheckedLate,
  errorStatusHangsUp,
];
