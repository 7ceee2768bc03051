import type { Replacements } from "../../../agent/patch.ts";
import { unfiltered } from "../../../fetch/response.ts";
import type { Url } from "../../../infra/url.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, the URL that `fetch()` was given, if it was then upgraded. */
    givenUrl?: Url;
  }
}

/** `upgrade-insecure-requests` acts beneath `fetch()`, which goes by the URL that it was given. */
export const upgrades: Replacements = (base) => ({
  upgradeInsecureRequest(ua, params) {
    const { request } = params;
    const [given] = request.urlList;
    if (request.destination !== "worker") base.upgradeInsecureRequest(ua, params);
    if (request.source === "fetch" && request.urlList[0] !== given) request.givenUrl = given;
  },

  blockRequestByCsp(ua, request) {
    const { givenUrl, urlList } = request;
    const refused =
      givenUrl && urlList.length === 1 && base.blockRequestByCsp(ua, { ...request, urlList: [givenUrl] });
    return refused || base.blockRequestByCsp(ua, request);
  },

  finishResponse(ua, request, response) {
    const finished = base.finishResponse(ua, request, response);
    if (request.givenUrl && finished.urlList.length === 1)
      finished.urlList = unfiltered(finished).urlList = [request.givenUrl];
    return finished;
  },
});
