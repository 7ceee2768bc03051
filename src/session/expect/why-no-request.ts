import type { Url } from "../../infra/url.ts";
import { fateOfDeferred, whyNotServed } from "../../log/ledger.ts";
import { because, latestNotes, type Note } from "../../log/notes.ts";
import type { FetchStory, ServedRequest, Traffic } from "../../log/traffic.ts";
import { closest } from "../../scenario/suggest.ts";
import { matchesMethod, matchesUrl, type UrlPattern } from "../../scenario/url-pattern.ts";

const MOST = 5;

export function listRequests(lead: string, served: readonly ServedRequest[]): Note {
  const shown = served
    .slice(-MOST)
    .map(({ request, time }) => `${request.method} ${request.url.href} at ${time} ms`);
  return { text: `${lead}: ${served.length > MOST ? "…, " : ""}${shown.join(", ")}` };
}

function whyOfFetch(traffic: Traffic, story: FetchStory, fits: (url: Url) => boolean): Note[] {
  if (story.served.some(({ request }) => !request.isPreflight && fits(request.url))) return [];
  // The fetches by which a service worker sent it on speak for themselves.
  if (traffic.relays.copiesOf(story)?.length) return [];
  const { upgraded } = story;
  if (upgraded && !fits(upgraded.url))
    return [{ text: `its URL was upgraded to ${upgraded.url.href} (${upgraded.by})` }];
  return [whyNotServed(traffic, story).why];
}

function nearMisses(traffic: Traffic, pattern: UrlPattern): Note {
  const otherMethods = traffic.servedTo(pattern);
  if (otherMethods.length > 0) return listRequests("the server saw", otherMethods);
  const likely = closest(
    pattern.rest?.text ?? pattern.url,
    new Set(traffic.served.slice(-200).map(({ request }) => request.url.href)),
  );
  if (likely) return { text: `nothing asked for that URL; did you mean ${likely}?` };
  if (traffic.served.length === 0) return { text: "no server has seen any request" };
  return listRequests("nothing asked for that URL; servers saw", traffic.served);
}

/** Why there were fewer requests to a URL than expected. `others` are reasons from outside Fetch. */
export function whyNoRequest(
  traffic: Traffic,
  pattern: UrlPattern,
  method: string | undefined,
  others: Note[],
): Note[] {
  const fits = (url: Url) => matchesUrl(pattern, url.hrefWithoutFragment);
  const fetches = traffic.fetchesOf(pattern);
  const skippedPreflight =
    method?.toUpperCase() === "OPTIONS" &&
    fetches.some(({ cacheUses }) => cacheUses.some(({ how }) => how === "preflight"));
  const reasons = [
    ...fetches
      .filter(({ started }) => matchesMethod(method, started.method))
      .flatMap((story) => whyOfFetch(traffic, story, fits)),
    ...[...traffic.deferred.values()]
      .filter(({ queued, fetch }) => !fetch && fits(queued.url))
      .map((story) => fateOfDeferred(traffic, story).why),
    ...traffic
      .refusalsOf(pattern)
      .map(({ api, reason, detail }) => because(`${api} refused it`, reason, detail)),
    ...(skippedPreflight ? [{ text: "an earlier preflight's result was still cached" }] : []),
    ...others,
  ];
  const distinct = latestNotes(reasons);
  if (distinct.length === 0) return [nearMisses(traffic, pattern)];
  return distinct.map((note) => ({ ...note, text: `no request: ${note.text}` }));
}
