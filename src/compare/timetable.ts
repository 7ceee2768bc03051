import { setTimeout as sleep } from "node:timers/promises";
import { epoch } from "../agent/clock.ts";
import { livingConstants } from "../agent/constants.ts";
import type { WireRequest } from "../agent/network.ts";
import { defaultSettings } from "../agent/settings.ts";
import { NotObservable, type RunConditions } from "../browsers/observation.ts";
import type { TimeLimits } from "../browsers/profile.ts";
import { awaitsRelease } from "../network/response-head.ts";
import type { Scenario, Step } from "../scenario/types.ts";
import { needsPages } from "../session/pages.ts";
import { isUpdateCheck, UpdateChecks } from "./update-checks.ts";

/** What is passed for an `activateAfter` that the scenario never reaches. */
const NEVER = 3_600_000;
const PREFLIGHT_LIFETIME = 5_000;

const LOADS = [
  "open",
  "goto",
  "navigate",
  "iframe",
  "popup",
  "back",
  "forward",
  "reload",
  "click",
  "rules",
  "close",
];

/** The real time to allow for a step, which takes none in the model. */
function allowance({ verb }: Step): number {
  return verb === "expect" ? 60 : LOADS.includes(verb) ? 600 : 150;
}

function isSlow({ routes = [] }: Scenario): boolean {
  return routes.some(({ responses }) => responses.some(({ hold, delay }) => hold || delay));
}

function mayAwaitPrefetch(scenario: Scenario): boolean {
  return isSlow(scenario) && /prefetch|prerender/.test(JSON.stringify([scenario.routes, scenario.steps]));
}

/** Whether a wait may lie between a navigation that is under way and its repeat. */
function maySeparateDuplicates(scenario: Scenario, index: number): boolean {
  const { steps } = scenario;
  const targets = (some: readonly Step[]) =>
    some
      .filter(({ verb }) => /^(goto|navigate|iframe|reload|click)$/.test(verb))
      .map((step) => ("url" in step ? step.url : step.verb));
  const earlier = targets(steps.slice(0, index));
  return (
    steps[index]?.verb === "wait" &&
    isSlow(scenario) &&
    targets(steps.slice(index)).some((target) => earlier.includes(target))
  );
}

/** Whether a scenario that lasts so long may run into one of the limits that a patient browser has lifted. */
function meetsTimeLimit(scenario: Scenario, duration: number, limits: TimeLimits): boolean {
  return (
    (duration >= limits.prefetchWait && mayAwaitPrefetch(scenario)) ||
    (duration > limits.duplicateNavigation &&
      scenario.steps.some((_, index) => maySeparateDuplicates(scenario, index)))
  );
}

/** The end of a cached page shows on going back. A request that is left open shows its own end, and that of its cached page. */
function lifetimesAfterLeaving(
  { agent, routes = [], steps }: Scenario,
  headers: string,
  limits: TimeLimits,
): (number | false)[] {
  const does = (verbs: RegExp) => steps.some(({ verb }) => verbs.test(verb));
  const isCached = agent?.bfcache !== false && does(/^(goto|navigate|click)$/);
  const returns = isCached && does(/^(back|forward)$/);
  const holds = routes.some(({ responses }) => responses.some(awaitsRelease));
  const keepsAlive =
    does(/^(sendBeacon|fetchLater)$/) || steps.some((step) => "keepalive" in step && step.keepalive);
  const isLeft = does(/^(goto|navigate|click|reload|close|remove|crash)$/);
  return [
    returns && limits.cachedPage,
    returns && /no-store/i.test(headers) && limits.cachedNoStorePage,
    holds &&
      isCached &&
      (does(/^(fetch|load|sendBeacon)$/) || /"link"/i.test(headers)) &&
      limits.cachedRequest,
    holds && isLeft && keepsAlive && limits.orphanedRequest,
  ];
}

/** A service worker's event that is kept waiting times out, and a registration goes stale. */
function workerLifetimes(scenario: Scenario): (number | false)[] {
  if (!scenario.steps.some(({ verb }) => verb === "register")) return [];
  const mayHang = isSlow(scenario) || /"fetch\\":\\"never-answer/.test(JSON.stringify(scenario.routes));
  return [mayHang && defaultSettings.serviceWorkerEventTime, livingConstants.registrationStaleAge];
}

/** The lifetimes that a browser counts on its own clock, in milliseconds. */
function lifetimes(scenario: Scenario, limits: TimeLimits): number[] {
  const { routes = [], state, steps } = scenario;
  const text = JSON.stringify([
    routes.map(({ responses }) => responses.map(({ headers }) => headers)),
    state,
  ]);
  const stated = [...text.matchAll(/(?:max-age|stale-while-revalidate)\W{1,4}(\d+)/gi)];
  const dated = [...text.matchAll(/expires\W+(\w{3}, [^";]+)/gi)].map(
    ([, date = ""]) => Date.parse(date) - epoch,
  );
  const prefetches =
    /speculation-rules"|rel=\W*prefetch/i.test(text) ||
    steps.some((step) => step.verb === "rules" || ("element" in step && step.element === "prefetch"));
  const implied = [
    mayAwaitPrefetch(scenario) && limits.prefetchWait,
    /access-control-allow-(methods|headers)/i.test(text) && PREFLIGHT_LIFETIME,
    prefetches && defaultSettings.prefetchLifetime,
    ...lifetimesAfterLeaving(scenario, text, limits),
    ...workerLifetimes(scenario),
  ];
  return [...stated.map(([, seconds]) => Number(seconds) * 1000), ...dated, ...implied].filter(
    (time): time is number => time !== false && time > 0,
  );
}

/** Whether a browser's own clock matters to a scenario that lasts so long. */
export function keepsOwnTime(scenario: Scenario, duration: number, limits: TimeLimits): boolean {
  return needsPages(scenario) || lifetimes(scenario, limits).some((lifetime) => lifetime <= duration);
}

export interface Alarm {
  readonly name: string;
  /** On the scenario's clock. */
  readonly time: number;
  readonly realTime: number;
}

/**
 * Maps the scenario's clock onto the real one. Steps take real time, so `activateAfter` is stretched or
 * shortened to fall inside the step that reaches it. A wait is slept out only if the browser would notice.
 */
export class Timetable {
  idleTime = 0;
  isLate = false;
  /** The step that the browser has got to. */
  stepIndex = 0;
  readonly hasScripts: boolean;
  readonly meetsTimeLimit: boolean;
  readonly #limits: TimeLimits;
  readonly #scenario: Scenario;
  readonly #conditions: RunConditions;
  readonly #keepsOwnTime: boolean;
  readonly #updateChecks: UpdateChecks;
  #alarms: Alarm[] = [];

  constructor(scenario: Scenario, conditions: RunConditions, limits: TimeLimits) {
    const duration = conditions.times.at(-1) ?? 0;
    this.#scenario = scenario;
    this.#conditions = conditions;
    this.hasScripts = needsPages(scenario);
    this.#keepsOwnTime = keepsOwnTime(scenario, duration, limits);
    this.meetsTimeLimit = meetsTimeLimit(scenario, duration, limits);
    this.#limits = limits;
    this.#updateChecks = new UpdateChecks(scenario, conditions, limits.updateCheck);
  }

  /** When, on the scenario's clock, a server is to get a request that comes now. It may be never. */
  arrivalOf({ url, headers }: WireRequest): number {
    if (!headers.has("referer") && this.#updateChecks.mayBeAskedFor(this.stepIndex)) return 0;
    return isUpdateCheck(url.href, (name) => headers.get(name))
      ? this.#updateChecks.arrival(this.stepIndex)
      : 0;
  }

  timeAfter(index: number): number {
    return this.#conditions.times[index] ?? 0;
  }

  /** How much real time must pass in a step. */
  realWait(index: number): number {
    const step = this.#scenario.steps[index];
    if (step?.verb !== "wait") return 0;
    if (this.#keepsOwnTime) return step.duration;
    const { sleptWait, longestWait, slowness } = this.#conditions;
    if (index === sleptWait) return Math.min(step.duration, longestWait);
    const { duplicateNavigation, updateCheck } = this.#limits;
    const needed = Math.max(
      maySeparateDuplicates(this.#scenario, index) ? duplicateNavigation : 0,
      this.#updateChecks.mayFallIn(index) ? updateCheck * slowness : 0,
    );
    return Math.min(step.duration, needed);
  }

  /** The `activateAfter` to give to the browser in place of a step's own. */
  activateAfter(index: number, { activateAfter, as: name = "" }: Step<"fetchLater">): number | undefined {
    if (activateAfter === undefined || !(activateAfter > 0)) return activateAfter;
    const time = this.timeAfter(index) + activateAfter;
    const last = this.#conditions.times.findIndex((after) => after >= time);
    if (last < 0) return Math.max(activateAfter, NEVER);
    const { slowness } = this.#conditions;
    let delay = 0;
    for (const [offset, step] of this.#scenario.steps.slice(index, last).entries())
      delay += allowance(step) * slowness + this.realWait(index + offset);
    const before = this.#alarms.filter((alarm) => alarm.time < time).map(({ realTime }) => realTime);
    const now = performance.now();
    const realTime = Math.max(now + delay + 100, ...before.map((earlier) => earlier + 300 * slowness));
    this.#alarms.push({ name, time, realTime });
    return Math.ceil(realTime - now);
  }

  /** Removes and gives the alarms that are due by some time, earliest first. */
  takeAlarms(time: number): Alarm[] {
    const due = this.#alarms.filter((alarm) => alarm.time <= time);
    this.#alarms = this.#alarms.filter((alarm) => alarm.time > time);
    return due.sort((a, b) => a.time - b.time || a.realTime - b.realTime);
  }

  /** Notes whether a deferred fetch that is still waiting on the scenario's clock is overdue on the real one. */
  checkAlarms(exists: (name: string) => boolean): void {
    this.isLate ||= this.#alarms.some(({ name, realTime }) => realTime < performance.now() && exists(name));
  }

  requireBearable(index: number): void {
    if (this.realWait(index) > this.#conditions.longestWait)
      throw new NotObservable("this wait would have to pass in real time, and is longer than --longest-wait");
  }

  async sleep(duration: number): Promise<void> {
    if (duration <= 0) return;
    this.idleTime += duration;
    await sleep(duration);
  }
}
