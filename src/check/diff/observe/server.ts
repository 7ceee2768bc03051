import type { WireRequest } from "../../../agent/network.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import { getOrCreate } from "../../../infra/lists.ts";
import type { ServedRequest } from "../../../log/traffic.ts";
import { requestReport } from "../../../runner/result.ts";
import type { Expectation } from "../../../scenario/types.ts";
import { literalPattern } from "../../../scenario/url-pattern.ts";
import { patternOf } from "../../../session/expect/requests.ts";
import type { Side } from "../side.ts";
import { type Difference, difference, type Observer, unequal } from "./difference.ts";

const keyOf = ({ request }: ServedRequest): string => `${request.method} ${request.url.href}`;

/** A long body is compared by its length alone, so that a run of letters is never written out. */
const bodyOf = ({ body }: WireRequest): string => (body && body.length <= 4096 ? utf8Decode(body) : "");

const signatures = new WeakMap<WireRequest, string>();

function signatureOf(served: ServedRequest): string {
  const { request, time } = served;
  let signature = signatures.get(request);
  if (signature === undefined) {
    const headers = request.headers.all.map(({ key, value }) => `${key}:${value}`).join("\n");
    signature = `${keyOf(served)} ${time} ${request.body?.length}\n${headers}\n${bodyOf(request)}`;
    signatures.set(request, signature);
  }
  return signature;
}

function isAlike(served: ServedRequest, other: ServedRequest | undefined): boolean {
  return served.outcome === other?.outcome && signatureOf(served) === signatureOf(other);
}

/** An expectation's URL is a pattern, which may match more than the URL itself. */
function matching({ session }: Side, { request }: ServedRequest): readonly ServedRequest[] {
  return session.traffic.servedTo(patternOf(literalPattern(request.url.href)), request.method);
}

function* betweenRequests(side: Side, base: ServedRequest, head: ServedRequest): Generator<Difference> {
  const [old, now, key] = [requestReport(base), requestReport(head), keyOf(base)];
  const matches = matching(side, base);
  const about: Expectation<"request"> = { subject: "request", url: literalPattern(old.url) };
  if (side.session.traffic.servedTo(patternOf(about.url)).length > matches.length) about.method = old.method;
  if (matches.at(-1) !== base) about.nth = matches.indexOf(base) + 1;
  for (const [name, was, is] of unequal(old.headers, now.headers))
    yield difference(`header-${name}`, `${name} of ${key}`, was, is, { ...about, headers: { [name]: was } });
  const [body, otherBody] = [bodyOf(base.request), bodyOf(head.request)];
  if (old.bodyBytes !== now.bodyBytes)
    yield difference("request-body", `body bytes of ${key}`, old.bodyBytes, now.bodyBytes, {
      ...about,
      bodyBytes: old.bodyBytes,
    });
  else if (body !== otherBody)
    yield difference("request-body", `body of ${key}`, body, otherBody, { ...about, body });
  if (old.outcome !== now.outcome)
    yield difference("request-outcome", `outcome of ${key}`, old.outcome, now.outcome, {
      ...about,
      outcome: old.outcome,
    });
  if (old.time !== now.time)
    yield difference("request-time", `arrival of ${key}`, `${old.time} ms`, `${now.time} ms`, {
      ...about,
      time: old.time,
    });
}

function byKey(served: readonly ServedRequest[]): Map<string, ServedRequest[]> {
  const groups = new Map<string, ServedRequest[]>();
  for (const one of served) getOrCreate(groups, keyOf(one), () => []).push(one);
  return groups;
}

function orderOf(base: readonly string[], head: readonly string[]): Difference[] {
  const at = base.findIndex((key, index) => key !== head[index]);
  const [first, second] = [base[at], head[at]];
  if (first === undefined || second === undefined) return [];
  const checks = [[first, second], base.slice(at), [...base]].map((requests) => ({
    subject: "order" as const,
    requests: requests.map(literalPattern),
  }));
  return [difference("request-order", `request number ${at + 1}`, first, second, ...checks)];
}

/** What servers have seen: which requests, with which headers and bodies, when, in what order, and to what end. */
export const requests: Observer = function* (base, head) {
  const [old, now] = [base.session.traffic.served, head.session.traffic.served];
  if (old.length === now.length && old.every((served, index) => isAlike(served, now[index]))) return;
  const [oldGroups, newGroups] = [byKey(old), byKey(now)];
  let isSameSet = true;
  for (const [key, [sample]] of new Map([...oldGroups, ...newGroups]) as Map<string, [ServedRequest]>) {
    const [were = [], are = []] = [oldGroups.get(key), newGroups.get(key)];
    if (were.length === are.length) {
      for (const [index, served] of were.entries())
        if (!isAlike(served, are[index])) yield* betweenRequests(base, served, are[index] as ServedRequest);
      continue;
    }
    isSameSet = false;
    const { method, url } = sample.request;
    const check = {
      subject: "request" as const,
      url: literalPattern(url.href),
      method,
      count: matching(base, sample).length,
    };
    yield difference("request", `requests for ${key}`, were.length, are.length, check);
  }
  if (isSameSet) yield* orderOf(old.map(keyOf), now.map(keyOf));
};
