import { inclusiveDescendantDocuments } from "../../navigables/records.ts";
import { requestReport } from "../../runner/result.ts";
import type { Session } from "../../session/session.ts";

/** One thing that was so at the end of a run. A detail, such as a header, is `about` another fact. */
export interface Fact {
  readonly text: string;
  readonly about?: string;
}

function requestFacts({ traffic }: Session, isOrdered: boolean): Fact[] {
  const requests = traffic.served.map(requestReport);
  const facts = requests.flatMap(({ method, url, outcome, status, headers, bodyBytes, time }) => {
    const text = `${method} ${url} is ${outcome}`;
    const details = [
      ...Object.entries(headers).map(([name, value]) => `has ${name}: ${value}`),
      `has ${bodyBytes} bytes of body`,
      `arrives at ${time} ms`,
      ...(outcome === "completed" ? [`is answered with ${status ?? "a broken connection"}`] : []),
    ];
    return [{ text }, ...details.map((detail) => ({ text: `${method} ${url} ${detail}`, about: text }))];
  });
  return isOrdered
    ? [...facts, { text: `the order of arrival is ${requests.map(({ url }) => url).join(", ")}` }]
    : facts;
}

function nameFacts({ steps, names }: Session): string[] {
  return [...new Set(steps.flatMap((step) => ("as" in step && step.as) || []))].flatMap((name) => {
    const handle = names.wasEverBound(name) ? names.lookUp(name, ["fetch", "deferred", "load"]) : undefined;
    if (handle === undefined) return [];
    if (handle.kind === "load") return `${name} is ${handle.element.state}`;
    if (handle.kind === "deferred") return `${name} is ${handle.record?.state ?? "refused"}`;
    const status = handle.state === "fulfilled" ? ` with ${handle.response?.status}` : "";
    return `${name} is ${handle.state}${status}`;
  });
}

function browserFacts({ ua }: Session): string[] {
  const documents = ua.tabs.flatMap(({ navigable }) =>
    inclusiveDescendantDocuments(navigable.activeDocument),
  );
  const cookies = [...ua.stores.cookies.values()].flat().filter(({ expiry }) => expiry > ua.now);
  const printed = ua.log.entries.flatMap(({ event }) =>
    event.type === "console" || event.type === "uncaught-error" ? JSON.stringify(event.text) : [],
  );
  return [
    ...documents.map(
      ({ navigable, url, source }) => `${navigable.name} shows ${url.href}, from the ${source}`,
    ),
    ...cookies.map(({ domain, name, value }) => `${domain} has the cookie ${name}=${value}`),
    ...(printed.length > 0 ? [`the console shows ${printed.join(", ")}`] : []),
  ];
}

/** What servers, pages and the user could tell of a run, sorted. Only `isOrdered` tells orders of arrival apart. */
export function factsOf(session: Session, more: readonly string[], isOrdered: boolean): Fact[] {
  const texts = [...nameFacts(session), ...browserFacts(session), ...more];
  const facts = [...requestFacts(session, isOrdered), ...texts.map((text): Fact => ({ text }))];
  const times = new Map<string, number>();
  for (const { text } of facts) times.set(text, (times.get(text) ?? 0) + 1);
  const counted = (text: string) => (times.get(text) === 1 ? text : `${text} (${times.get(text)} times)`);
  return [...new Map(facts.map((fact) => [fact.text, fact])).values()]
    .map(({ text, about }) => ({ text: counted(text), about: about && counted(about) }))
    .sort((a, b) => (a.text < b.text ? -1 : 1));
}

/** For each outcome, what sets it apart, or else what it lacks. A detail is left out where the fact that it is about already differs. */
export function distinctions(outcomes: readonly (readonly Fact[])[]): string[][] {
  const sets = outcomes.map((facts) => new Set(facts.map(({ text }) => text)));
  const differs = ({ text, about }: Fact) =>
    sets.some((set) => !set.has(text) && (about === undefined || set.has(about)));
  const apart = outcomes.map((facts) => facts.filter(differs).map(({ text }) => text));
  const lacks = [...new Set(apart.flat())].map((text) => `not: ${text}`);
  return apart.map((texts) => (texts.length > 0 ? texts : lacks));
}
