import { isDeepStrictEqual } from "node:util";
import { WebException } from "../../agent/errors.ts";
import type { WireRequest } from "../../agent/network.ts";
import { utf8Decode } from "../../infra/bytes.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import { urlOf } from "../../infra/url.ts";
import type { Expectation } from "../../scenario/types.ts";
import { matchesUrl, splitRouteKey } from "../../scenario/url-pattern.ts";
import { exceptionAttributes } from "../../session/expect/fetches.ts";
import { chosen, patternOf } from "../../session/expect/requests.ts";
import { fullCookieAccess, partitionOf } from "../../session/starting-state.ts";
import { storageKeyOf } from "../../storage/stores.ts";
import { type Cast, call } from "./cast.ts";
import { Inexpressible } from "./inexpressible.ts";
import { exportPatternBriefly } from "./patterns.ts";
import { cutOf } from "./stage.ts";
import type { VisibleExpectation } from "./support.ts";

// An expectation says what to look at. The value to assert is the model's, so that a patch can change it.

/** The server keeps no longer body. */
const LONGEST_BODY = 4096;

function pick(actual: Record<string, unknown>, wanted: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(actual).filter(([key]) => key in wanted));
}

function pickValues({ stage }: Cast, names: string[], get: (name: string) => string | null | undefined) {
  return Object.fromEntries(
    names.map((name) => {
      const value = get(name) ?? null;
      return [name, value && stage.back(value)];
    }),
  );
}

function pickHeaders(cast: Cast, headers: HeaderList | undefined, wanted: object = {}) {
  const names = Object.keys(wanted).map((name) => name.toLowerCase());
  return pickValues(cast, names, (name) => headers?.get(name));
}

/** A test's page opens each tab, so such a request is not the user's own, and may be cross-site. */
function showsAddressBar({ session }: Cast, request: WireRequest, asked: object): boolean {
  const { stores } = session.ua;
  const isStrict = () =>
    session.ua
      .retrieveCookies(stores, fullCookieAccess(request.url.href, undefined))
      .some(({ sameSite }) => sameSite === "strict");
  const { source, client } = session.traffic.fetches.get(request.fetch)?.started ?? {};
  if (source === "navigation" && client === null && "cookie" in asked && isStrict()) return true;
  const shows = ["sec-fetch-site", "sec-fetch-user", "referer"].some((name) => name in asked);
  return shows && request.headers.get("sec-fetch-site") === "none";
}

function requestFields(cast: Cast, request: WireRequest, wanted: Expectation<"request">): object {
  const headers = pickHeaders(cast, request.headers, wanted.headers);
  if (showsAddressBar(cast, request, headers))
    throw new Inexpressible("a test cannot use the address bar, and these headers show that");
  const text = request.body ? utf8Decode(request.body) : "";
  const cut = cutOf(text);
  const bodyBytes = (request.body?.length ?? 0) + cut;
  if ("body" in wanted && bodyBytes > LONGEST_BODY)
    throw new Inexpressible('use "bodyBytes" for a body as long as this');
  if (cut > 0 && "content-length" in headers) headers["content-length"] = String(bodyBytes);
  return pick({ headers, body: cut > 0 ? "a".repeat(bodyBytes) : cast.stage.back(text), bodyBytes }, wanted);
}

function request(cast: Cast, wanted: Expectation<"request">): string {
  const { method, nth } = wanted;
  if (wanted.where) throw new Inexpressible('a test cannot pick requests with "where"; use "nth"');
  const line = (fields: object) => call("web.expectRequest", exportPatternBriefly(wanted.url), fields);
  const matches = cast.servedTo(patternOf(wanted.url), method);
  const picked = chosen(matches, nth).map((served) => served.request);
  const [first] = picked;
  const number = "count" in wanted || !first ? { count: matches.length } : { atLeast: matches.length };
  if (!first) return line({ method: method?.toUpperCase(), ...number });
  const each = picked.map((one) => requestFields(cast, one, wanted));
  const areAlike = each.every((fields) => isDeepStrictEqual(fields, each[0]));
  return line({ method: method && first.method, ...number, ...(areAlike ? { nth, ...each[0] } : { each }) });
}

/** Requests that one step makes have no order that a real network would keep. */
function order(cast: Cast, { requests }: Expectation<"order">): string {
  const keys = requests.map(splitRouteKey);
  const found = [...new Set(keys.flatMap(({ url, method }) => cast.servedTo(patternOf(url), method)))];
  const inOrder = found.toSorted((a, b) => a.seq - b.seq);
  const { entries } = cast.session.ua.log;
  for (const [index, { seq, request: later }] of inOrder.entries()) {
    const earlier = inOrder[index - 1];
    if (!earlier || earlier.request.fetch === later.fetch) continue;
    if (!entries.slice(earlier.seq, seq).some(({ event }) => event.type === "step"))
      throw new Inexpressible(
        "these requests leave in one step, so a real network may bring them in any order",
      );
  }
  const arrived = inOrder.map(({ request: { method, url } }) => `${method} ${cast.stage.back(url.href)}`);
  const patterns = keys.map(({ url, method }) => [exportPatternBriefly(url), method?.toUpperCase() ?? null]);
  return call("web.expectOrder", patterns, arrived);
}

function fetch(cast: Cast, wanted: Expectation<"fetch">): string {
  const { state, error, response, body } = cast.session.names.find(wanted.name, ["fetch"]);
  const isOpaque = response?.type.startsWith("opaque");
  const actual = {
    error: error instanceof WebException ? error.name : null,
    status: response?.status ?? null,
    type: response?.type ?? null,
    url: response && cast.stage.back(response.urlList.at(-1)?.hrefWithoutFragment ?? ""),
    redirected: response && !isOpaque && response.urlList.length > 1,
    headers: pickHeaders(cast, response?.headerList, wanted.headers),
    body: body && cast.stage.back(utf8Decode(body)),
  };
  return call(`${cast.handle(wanted.name)}.expect`, { state, ...pick(actual, wanted) });
}

function load(cast: Cast, { name }: Expectation<"load">): string {
  return call(`${cast.handle(name)}.expect`, {
    state: cast.session.names.find(name, ["load"]).element.state,
  });
}

function deferred(cast: Cast, { name, exception = {} }: Expectation<"deferred">): string {
  const { record, error } = cast.session.names.find(name, ["deferred"]);
  const thrown = error && exceptionAttributes(error);
  const asked = Object.keys(exception);
  if (thrown && asked.length > 0)
    return call(
      `${cast.handle(name)}.expectException`,
      pickValues(cast, asked, (key) => thrown[key]),
    );
  if (record === null) throw new Inexpressible("that call to fetchLater throws, so it has no result");
  return call(`${cast.handle(name)}.expect`, { activated: record.activated });
}

function quota(cast: Cast, wanted: Expectation<"quota">): string {
  const { names, ua } = cast.session;
  const { serialized } = urlOf(wanted.origin ?? "").origin;
  const left = ua.availableDeferredFetchQuota(
    names.document(wanted.in),
    urlOf(cast.stage.text(serialized)).origin,
  );
  return call(`${cast.actor(names.navigable(wanted.in))}.expectQuota`, serialized, left);
}

function document(cast: Cast, wanted: Expectation<"document">): string {
  const navigable = cast.session.names.navigable(wanted.name);
  const { url, source, origin, referrer } = navigable.activeDocument;
  const actual = { url: url.href, source, origin: origin.serialized, referrer };
  const fields = JSON.parse(cast.stage.back(JSON.stringify(pick(actual, wanted))));
  return call(`${cast.actor(navigable)}.expectDocument`, fields);
}

function timing(cast: Cast, wanted: Expectation<"timing">): string {
  const navigable = cast.session.names.navigable(wanted.in);
  const entries = navigable.activeDocument.environment.timingEntries.filter(({ name }) =>
    matchesUrl(patternOf(wanted.url), cast.stage.back(urlOf(name).hrefWithoutFragment)),
  );
  const last = entries.at(-1);
  const fields = last && pick({ initiatorType: last.initiatorType, opaque: last.isOpaque }, wanted);
  return call(`${cast.actor(navigable)}.expectTiming`, exportPatternBriefly(wanted.url), {
    count: entries.length,
    ...fields,
  });
}

function cookies(cast: Cast, wanted: Expectation<"cookies">): string {
  const { ua } = cast.session;
  const url = cast.url(wanted.url);
  const found = ua.retrieveCookies(ua.stores, fullCookieAccess(cast.stage.url(url), undefined));
  const valueOf = (name: string) => found.find((cookie) => cookie.name === name)?.value;
  return call("web.stores.expectCookies", url, {
    count: "count" in wanted || !wanted.values ? found.length : undefined,
    values: wanted.values && pickValues(cast, Object.keys(wanted.values), valueOf),
  });
}

function storage(cast: Cast, wanted: Expectation<"storage">): string {
  const { serialized } = urlOf(wanted.origin).origin;
  const origin = cast.stage.text(serialized);
  const area = cast.session.ua.stores.localStorage.get(storageKeyOf(origin, partitionOf(origin, undefined)));
  const names = wanted.local ? Object.keys(wanted.local) : [...(area?.keys() ?? [])];
  if (names.length === 0) throw new Inexpressible('name the items to look at under "local"');
  return call(
    "web.stores.expectStorage",
    serialized,
    pickValues(cast, names, (name) => area?.get(name)),
  );
}

const assertions = { request, order, fetch, load, deferred, quota, document, timing, cookies, storage };

export function assertionFor(cast: Cast, wanted: VisibleExpectation): string {
  return assertions[wanted.subject](cast, wanted as never);
}
