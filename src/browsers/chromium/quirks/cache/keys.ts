import type { Environment } from "../../../../agent/environment.ts";
import { currentUrl, embeddingEnvironment, type Request } from "../../../../fetch/request.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import type { Quirk } from "../../../quirk.ts";
import { explainingBypass } from "./bypass.ts";

/** A worker has the key of the document that owns it. */
function keyHolder(client: Environment | null): Environment | null {
  return client?.document === null ? (keyHolder(client.parent) ?? client) : client;
}

/** What the key has beside the top-level site. It is empty for the top-level site's own subresources. */
function secondKey(request: Request): string {
  const { reservedClient, isUserInitiated, origin, source } = request;
  const client = keyHolder(request.client);
  const target = currentUrl(request).origin;
  if (reservedClient?.parent) return ` frame of ${target.site}`;
  if (reservedClient !== null)
    return isUserInitiated || source === "speculation" || isSameSite(origin, target) ? "" : " from elsewhere";
  return client === null || isSameSite(client.origin, client.topLevelOrigin)
    ? ""
    : ` in ${client.origin.isOpaque ? client.origin.key : client.origin.site}`;
}

const frameSiteInKey: Quirk = {
  id: "cache-key-has-frame-site",
  summary:
    "The HTTP cache is partitioned by the frame's site as well as the top-level site, and keeps frames' documents and cross-site navigations apart.",
  source: "observed",
  breaks: {
    "cache-is-partitioned": "Its cache keys are finer than the top-level site, and heed No-Vary-Search",
  },
  algorithms: (base) => ({
    determineRequestNetworkPartitionKey(ua, request) {
      const key = base.determineRequestNetworkPartitionKey(ua, request);
      return key && key + secondKey(request);
    },
  }),
};

function hasOpaqueKey(request: Request): boolean {
  return (
    (request.reservedClient === null && keyHolder(request.client)?.origin.isOpaque === true) ||
    embeddingEnvironment(request)?.topLevelOrigin.isOpaque === true
  );
}

const opaqueOrigins: Quirk = {
  id: "opaque-origins-have-no-cache",
  summary: "A page with an opaque origin does not use the HTTP cache, and nor do the frames of such a tab.",
  source: "observed",
  settings: { cacheTransactions: true },
  after: ["cache-answers-ranges", "unsafe-methods-use-entry", "credentialless-bypasses-cache"],
  algorithms: (base) => ({
    cacheAccess: (ua, request) => (hasOpaqueKey(request) ? "none" : base.cacheAccess(ua, request)),

    whyCacheIsNotUsed: explainingBypass(
      base,
      (_ua, request) => hasOpaqueKey(request),
      "an opaque origin has no cache",
    ),
  }),
};

export const keys = [frameSiteInKey, opaqueOrigins];
