import { urlOf } from "../../infra/url.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import { jsonMisfits } from "../../scenario/json-match.ts";
import { matchesText } from "../../scenario/match.ts";
import type { BodyMatch, Expectation, MatchMap, Step, Subject, TextMatch } from "../../scenario/types.ts";
import { matchesUrlText } from "../../scenario/url-pattern.ts";
import { type Facts, NotObservable, Stalled } from "../observation.ts";
import { HELD, type SeenRealm, type View } from "./view.ts";

type Check<S extends Subject> = (view: View, wanted: Expectation<S>) => boolean | Promise<boolean>;

const is = <Value>(wanted: Value | undefined, actual: Value | undefined) =>
  wanted === undefined || wanted === actual;
const fits = (wanted: TextMatch | null | undefined, actual: unknown) =>
  wanted === undefined || matchesText(wanted, typeof actual === "string" ? actual : null);
const fitsEach = (wanted: MatchMap | undefined, actual: (name: string) => string | undefined) =>
  Object.entries(wanted ?? {}).every(([name, match]) => matchesText(match, actual(name) ?? null));
function fitsBody(wanted: BodyMatch | undefined, text: string | null): boolean {
  if (typeof wanted !== "object") return fits(wanted, text);
  if ("form" in wanted) throw new NotObservable("a browser is not asked for a response's form");
  return "json" in wanted ? jsonMisfits(wanted.json, text).length === 0 : fits(wanted, text);
}
const counts = (wanted: number | undefined, actual: number) =>
  wanted === undefined ? actual > 0 : wanted === actual;

export function requireOutward(wanted: object, ...keys: string[]): void {
  const key = keys.find((key) => key in wanted);
  if (key !== undefined) throw new NotObservable(`a browser does not show "${key}"`);
}

function ownerOf(view: View, name: string): SeenRealm {
  const owner = view.ownerOf(name);
  if (owner?.isStale) throw new Stalled(HELD);
  if (owner === undefined) throw new NotObservable("no script can run in that document to ask it");
  return owner;
}

function factsNamed(view: View, name: string): Facts {
  return ownerOf(view, name).description.named.findLast((entry) => entry.name === name)?.facts ?? {};
}

const fetch: Check<"fetch"> = async (view, wanted) => {
  requireOutward(wanted, "reason", "callbacks", "controller");
  const facts = factsNamed(view, wanted.name);
  const owner = ownerOf(view, wanted.name);
  const { headers, text } = await view.ask<{ headers: [string, string][] | null; text: string | null }>(
    owner,
    "response",
    wanted,
  );
  return (
    (["state", "error", "status", "type", "redirected"] as const).every((key) =>
      is(wanted[key], facts[key]),
    ) &&
    fits(wanted.url, facts.url) &&
    fitsBody(wanted.body, text) &&
    (wanted.headers === undefined || headers !== null) &&
    fitsEach(
      wanted.headers,
      (name) => decodeHeader(new Map(headers).get(name.toLowerCase()) ?? null) ?? undefined,
    )
  );
};

/** What a document is asked only if an expectation wants it. */
const DETAILS = {
  referrer: "document.referrer",
  controller: "navigator.serviceWorker?.controller?.scriptURL ?? null",
  frames: 'document.querySelectorAll("iframe, frame").length',
  historyLength: "history.length",
} as const;

const document: Check<"document"> = async (view, wanted) => {
  const realm = view.realm(wanted.name);
  const detail = (key: keyof typeof DETAILS) =>
    wanted[key] === undefined ? undefined : view.run<unknown>(realm, DETAILS[key]);
  const { url, source } = view.documentOf(realm);
  const normal = (text: string) => URL.parse(text)?.href ?? text;
  return (
    fits(
      typeof wanted.url === "string" ? normal(wanted.url) : wanted.url,
      view.unreachableUrl(realm) ?? url,
    ) &&
    is(wanted.source, source ?? (realm.description.source === "cache" ? "cache" : "network")) &&
    is(wanted.origin && (URL.parse(wanted.origin)?.origin ?? wanted.origin), realm.description.origin) &&
    is(wanted.visibility, realm.description.visibility) &&
    fits(wanted.referrer, await detail("referrer")) &&
    fits(wanted.controller, await detail("controller")) &&
    is(wanted.frames, await detail("frames")) &&
    is(wanted.historyLength, await detail("historyLength"))
  );
};

const timing: Check<"timing"> = async (view, wanted) => {
  requireOutward(wanted, "duration");
  const all = await view.ask<{ name: string; initiatorType: string; opaque: boolean }[]>(
    view.realm(wanted.in),
    "timing",
  );
  const entries = all.filter(({ name }) => matchesUrlText(wanted.url, urlOf(name).hrefWithoutFragment));
  const last = entries.at(-1);
  return (
    counts(wanted.count, entries.length) &&
    is(wanted.initiatorType, last?.initiatorType) &&
    is(wanted.opaque, last?.opaque)
  );
};

const cookies: Check<"cookies"> = async (view, wanted) => {
  requireOutward(wanted, "partition");
  const found = await view.cookies(wanted.url);
  return (
    (wanted.values ? is(wanted.count, found.length) : counts(wanted.count, found.length)) &&
    fitsEach(wanted.values, (name) => found.find((cookie) => cookie.name === name)?.value)
  );
};

const onServer: Check<"request" | "socket" | "order"> = ({ web }, that) =>
  web.perform({ verb: "expect", that });

const checks: { [S in Subject]?: Check<S> } = {
  request: onServer,
  socket: onServer,
  order: onServer,
  fetch,
  document,
  timing,
  cookies,
  async load(view, wanted) {
    requireOutward(wanted, "reason");
    return is(wanted.state, await view.ask(ownerOf(view, wanted.name), "loadState", wanted));
  },
  deferred(view, wanted) {
    requireOutward(wanted, "state");
    return is(wanted.activated, factsNamed(view, wanted.name).activated);
  },
};

export async function expect(view: View, { that }: Step<"expect">): Promise<Facts> {
  if (that.subject === "quota") return { quota: await view.ask(view.realm(that.in), "quota", that) };
  const check = checks[that.subject] as Check<Subject> | undefined;
  if (check === undefined) throw new NotObservable(`a browser does not show "${that.subject}"`);
  return { holds: await check(view, that) };
}
