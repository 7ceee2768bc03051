import type { Environment } from "../../../agent/environment.ts";
import type { TimingEntry } from "../../../fetch/timing-info.ts";
import type { Origin } from "../../../infra/origin.ts";
import { urlOf } from "../../../infra/url.ts";
import { usedHistorySteps } from "../../../navigables/history-entries.ts";
import { type Document, inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import type { Expectation } from "../../../scenario/types.ts";
import { literalPattern, matchesUrl } from "../../../scenario/url-pattern.ts";
import { timingDetails } from "../../../session/expect/fetches.ts";
import { patternOf } from "../../../session/expect/requests.ts";
import type { Side } from "../side.ts";
import { type Difference, difference, type Observer, paired, unequal, type Value } from "./difference.ts";

/** The documents that the user has before them, by the names of their tabs and frames. */
function shownDocuments({ session }: Side): Map<string, Document> {
  const found = new Map<string, Document>();
  for (const { prerender, navigable } of session.ua.tabs) {
    if (prerender !== null || navigable.activeDocument.state !== "active") continue;
    for (const document of inclusiveDescendantDocuments(navigable.activeDocument))
      found.set(document.navigable.name, document);
  }
  return found;
}

function factsOf({
  url,
  origin,
  source,
  visibility,
  referrer,
  containers,
  navigable,
  environment,
}: Document): Record<string, Value> {
  const historyLength = navigable.container === null ? usedHistorySteps(navigable.tab).length : null;
  return {
    url: url.href,
    origin: origin.serialized,
    source,
    visibility,
    referrer,
    frames: containers.length,
    historyLength,
    controller: environment.activeServiceWorker?.scriptUrl.href ?? null,
  };
}

/** An expectation's `in`, unless steps act there anyway. */
function placeOf({ session }: Side, name: string): { in?: string } {
  return session.names.opened.at(-1)?.name === name ? {} : { in: name };
}

function entryFacts({ initiatorType, isOpaque, timing }: TimingEntry): Record<string, Value> {
  return {
    initiatorType,
    opaque: isOpaque,
    duration: (timing.endTime ?? timing.startTime) - timing.startTime,
  };
}

const signatures = new WeakMap<TimingEntry, string>();

function signatureOf(entry: TimingEntry): string {
  if (!signatures.has(entry)) signatures.set(entry, JSON.stringify(entry));
  return signatures.get(entry) as string;
}

function* betweenTimelines(
  side: Side,
  name: string,
  base: Environment,
  head: Environment,
): Generator<Difference> {
  const [old, now] = [base.timingEntries, head.timingEntries];
  if (
    old.length === now.length &&
    old.every((entry, at) => signatureOf(entry) === signatureOf(now[at] as TimingEntry))
  )
    return;
  const urlOfEntry = (entry: TimingEntry) => urlOf(entry.name).hrefWithoutFragment;
  for (const url of new Set([...old, ...now].map(urlOfEntry))) {
    const about = { subject: "timing", url: literalPattern(url), ...placeOf(side, name) } as const;
    const [were = [], are = []] = [old, now].map((all) =>
      all.filter((entry) => matchesUrl(patternOf(about.url), urlOfEntry(entry))),
    );
    const [last, other] = [were.at(-1), are.at(-1)];
    if (were.length !== are.length || !last || !other) {
      yield difference("timing", `timing entries for ${url}`, were.length, are.length, {
        ...about,
        count: were.length,
      });
      continue;
    }
    for (const [key, was, is] of unequal(entryFacts(last), entryFacts(other)))
      yield difference("timing", `${key} in the timing of ${url}`, was, is, {
        ...about,
        [key]: was,
      } as Expectation);
    for (const [key, was, is] of unequal(timingDetails(last), timingDetails(other)))
      yield difference("timing", `${key} in the timing of ${url}`, was, is, {
        ...about,
        details: { [key]: was },
      });
  }
}

/** Null, for the pool, and each origin that the document has deferred a request to. */
function quotaTargets(...documents: Document[]): (Origin | null)[] {
  const targets = new Map<string, Origin>();
  for (const { environment } of documents) {
    for (const { request } of environment.fetchGroup.deferredRecords)
      targets.set(request.urlList[0].origin.serialized, request.urlList[0].origin);
  }
  return [null, ...targets.values()];
}

function* betweenQuotas(
  base: Side,
  head: Side,
  name: string,
  old: Document,
  now: Document,
): Generator<Difference> {
  for (const origin of quotaTargets(old, now)) {
    const bytes = base.session.ua.availableDeferredFetchQuota(old, origin);
    const other = head.session.ua.availableDeferredFetchQuota(now, origin);
    if (bytes === other) continue;
    const check = {
      subject: "quota" as const,
      bytes,
      ...placeOf(base, name),
      ...(origin && { origin: origin.serialized }),
    };
    yield difference(
      "quota",
      `quota of ${name}${origin ? ` for ${origin.serialized}` : ""}`,
      bytes,
      other,
      check,
    );
  }
}

const workersOf = ({ workers }: Environment): Map<string, Environment> =>
  new Map(workers.map((worker) => [worker.label, worker]));

/** Each tab's and frame's document, with its timing entries, its workers' and its deferred-fetch quota. */
export const documents: Observer = function* (base, head) {
  for (const [name, old, now] of paired(shownDocuments(base), shownDocuments(head))) {
    for (const [key, was, is] of unequal(factsOf(old), factsOf(now)))
      yield difference("document", `${key} of ${name}`, was, is, {
        subject: "document",
        name,
        [key]: was,
      } as Expectation);
    yield* betweenTimelines(base, name, old.environment, now.environment);
    if (old.environment.workers.length > 0) {
      for (const pair of paired(workersOf(old.environment), workersOf(now.environment)))
        yield* betweenTimelines(base, ...pair);
    }
    if (old.environment.isSecureContext) yield* betweenQuotas(base, head, name, old, now);
  }
};
