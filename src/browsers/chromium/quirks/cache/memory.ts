import type { Quirk } from "../../../quirk.ts";
import { isHint } from "../elements.ts";

const stalePreload: Quirk = {
  id: "stale-preload-is-revalidated",
  summary:
    "A preload whose response has `stale-while-revalidate` is revalidated if it is stale when it is used.",
  source: "observed",
  settings: { memoryCache: true },
  algorithms: (base) => ({
    usePreloadedResource(ua, fetchParams) {
      const { request } = fetchParams;
      const preloads = request.client?.document?.preloads;
      const before = [...(preloads ?? [])];
      base.usePreloadedResource(ua, fetchParams);
      const resource = before.find(([key]) => !preloads?.has(key))?.[1].request.memoryResource;
      if (resource) ua.revalidateResourceIfStale(resource, request);
    },
  }),
};

const dictionaries: Quirk = {
  id: "dictionary-is-kept-in-memory",
  summary: "A compression dictionary is kept in the memory cache, like a `<link rel=prefetch>`.",
  source: "observed",
  settings: { memoryCache: true },
  needs: ["dictionary-request"],
  algorithms: (base) => ({
    isKeptInMemory: (ua, request) => isHint(request) || base.isKeptInMemory(ua, request),
  }),
};

export const memory = [stalePreload, dictionaries];
