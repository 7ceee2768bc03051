import type { ElementLoad, LoadResult } from "../../fetch/elements.ts";
import { parseUrl } from "../../infra/url.ts";
import type { DomSheet, SheetSource } from "../jsdom/style-sheets.ts";
import type { WindowScope } from "../window/window-scope.ts";

export interface StyleResource {
  readonly url: string;
  readonly destination: "font" | "image";
  readonly mode: "cors" | "no-cors" | "same-origin";
}

interface SharedLoad {
  result?: LoadResult;
  readonly waiters: ((result: LoadResult | null) => void)[];
}

/** A sheet that was itself fetched is the referrer. If the page may not read it, nor does the page learn what it fetches. */
export function fetchOptionsOfSheet(
  source: SheetSource | undefined,
): Pick<ElementLoad, "referrer" | "referrerPolicy" | "initiatorType"> {
  return {
    referrer: (source && parseUrl(source.url)) ?? undefined,
    referrerPolicy: source?.referrerPolicy ?? null,
    initiatorType: source?.isOpaque ? null : "css",
  };
}

/**
 * Fetches what a style names, once for each document.
 * `done` runs in a later task, with null if the URL is no good. https://drafts.csswg.org/css-values-4/#fetch-a-style-resource
 */
export function fetchStyleResource(
  scope: WindowScope,
  sheet: DomSheet | null,
  { url: given, destination, mode }: StyleResource,
  done?: (result: LoadResult | null) => void,
): void {
  const options = fetchOptionsOfSheet(sheet?.source);
  const url = /^\s*(#|$)/.test(given) ? null : parseUrl(given, options.referrer ?? scope.baseUrl);
  if (url === null) return done && scope.queueTask(() => done(null));
  const loads = scope.once(fetchStyleResource, () => new Map<string, SharedLoad>());
  const key = `${destination} ${mode} ${url.hrefWithoutFragment}`;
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
    crossOrigin: mode === "cors" ? "anonymous" : null,
    isSameOriginOnly: mode === "same-origin",
    isForStyle: sheet !== null || destination === "image",
    ...options,
  };
  scope.ua.fetchElementResource(scope.environment, request, (result) =>
    scope.enter(() => {
      load.result = result;
      for (const waiter of load.waiters.splice(0)) waiter(result);
      release();
    }),
  );
}
