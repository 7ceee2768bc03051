import type { LoadResult } from "../../fetch/elements.ts";
import { parseUrl } from "../../infra/url.ts";
import type { DomSheet } from "../jsdom/style-sheets.ts";
import type { WindowScope } from "../window/window-scope.ts";

interface StyleResource {
  readonly url: string;
  readonly destination: "font" | "image";
  readonly usesCors: boolean;
}

interface SharedLoad {
  result?: LoadResult;
  readonly waiters: ((result: LoadResult | null) => void)[];
}

/**
 * Fetches what a style names, once for each document. A sheet that was itself fetched is the base URL and the referrer.
 * `done` runs in a later task, with null if the URL is no good. https://drafts.csswg.org/css-values-4/#fetch-a-style-resource
 */
export function fetchStyleResource(
  scope: WindowScope,
  sheet: DomSheet | null,
  { url: given, destination, usesCors }: StyleResource,
  done?: (result: LoadResult | null) => void,
): void {
  const referrer = (sheet?.href && parseUrl(sheet.href)) || undefined;
  const url = /^\s*(#|$)/.test(given) ? null : parseUrl(given, referrer ?? scope.baseUrl);
  if (url === null) return done && scope.queueTask(() => done(null));
  const loads = scope.once(fetchStyleResource, () => new Map<string, SharedLoad>());
  const key = `${destination} ${usesCors} ${url.hrefWithoutFragment}`;
  const known = loads.get(key);
  if (known?.result) return done && scope.queueTask(() => done(known.result ?? null));
  const load = known ?? { waiters: [] };
  if (done) load.waiters.push(done);
  if (known) return;
  loads.set(key, load);
  const release = scope.loading.delayLoad();
  const request = {
    url: url.href,
    destination,
    crossOrigin: usesCors ? "anonymous" : null,
    referrer,
    referrerPolicy: sheet?.referrerPolicy,
    initiatorType: "css",
  };
  scope.ua.fetchElementResource(scope.environment, request, (result) =>
    scope.enter(() => {
      load.result = result;
      for (const waiter of load.waiters.splice(0)) waiter(result);
      release();
    }),
  );
}
