import type { Replacements } from "../../../agent/patch.ts";
import type { Request } from "../../../fetch/request.ts";
import { unfiltered } from "../../../fetch/response.ts";
import type { Url } from "../../../infra/url.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, the URL that `fetch()` was given, if it was then upgraded. */
    givenUrl?: Url;
  }
}

export function asksForUpgrades({ policyContainer }: Request): boolean {
  return policyContainer.cspList.some(({ directives }) => directives.has("upgrade-insecure-requests"));
}

/** A page's policy covers neither a worker's script nor the worker's requests. */
function mayUpgrade(request: Request): boolean {
  return request.destination !== "worker" && (request.client?.document !== null || asksForUpgrades(request));
}

/** `upgrade-insecure-requests` acts beneath `fetch()`, which goes by the URL that it was given. */
export const upgrades: Replacements = (base) => ({
  upgradeInsecureRequest(ua, params) {
    const { request } = params;
    const [given] = request.urlList;
    if (mayUpgrade(request)) base.upgradeInsecureRequest(ua, params);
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
