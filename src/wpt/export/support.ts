import type { Path } from "../../scenario/load/tree.ts";
import type { Expectation, RouteResponse, Scenario, Step, Subject, Verb } from "../../scenario/types.ts";
import { routeKey } from "../../scenario/url-pattern.ts";
import { Inexpressible } from "./inexpressible.ts";

// What a test has no counterpart for, as far as that shows without a run.

/** A test has a minute, and its steps take time too. */
export const LONGEST_WAIT = 30_000;
export const TOO_LONG = "a test waits in real time, for 30s at most";

/** The options of each verb that a test can play, beside `in`, `as` and `settle`. Null stands for all of them. */
const verbs = {
  open: null,
  goto: null,
  close: null,
  back: null,
  forward: null,
  reload: null,
  iframe: null,
  navigate: ["url", "by", "replace"],
  remove: null,
  fetch: null,
  fetchLater: null,
  sendBeacon: null,
  abort: null,
  load: ["url", "element", "crossOrigin", "referrerPolicy", "integrity"],
  link: null,
  click: null,
  rules: null,
  eval: null,
  wait: null,
  release: null,
  expect: null,
} satisfies Partial<Record<Verb, string[] | null>>;

/** The keys of each expectation that a test can look at. */
const subjects = {
  request: ["url", "method", "count", "nth", "headers", "body", "bodyBytes", "outcome"],
  order: ["requests"],
  fetch: ["name", "state", "error", "status", "type", "url", "redirected", "headers", "body"],
  load: ["name", "state"],
  deferred: ["name", "activated", "state", "exception"],
  quota: ["bytes", "in", "origin"],
  document: ["name", "url", "source", "origin", "referrer"],
  timing: ["url", "in", "count", "initiatorType", "opaque"],
  cookies: ["url", "count", "values"],
  storage: ["origin", "local"],
} satisfies Partial<Record<Subject, string[]>>;

export type PlayableStep = Step<keyof typeof verbs>;
export type VisibleExpectation = Expectation<keyof typeof subjects>;

const responseKeys = [
  "when",
  "status",
  "headers",
  "echo",
  "body",
  "delay",
  "hold",
  "fail",
  "holdAfter",
  "failAfter",
];

/** A browser remembers these beyond the test, or they would break the way in which the test serves its URLs. */
const harmfulHeaders =
  /^(strict-transport-security|accept-ch|critical-ch|alt-svc|nel|report-to|www-authenticate|no-vary-search|content-(length|encoding))$/i;

const harmfulScripts: readonly [RegExp, string][] = [
  [/\b(Math\.random|randomUUID|getRandomValues)\b/, "a real browser's random numbers are not the model's"],
  [
    /\b(getEntries(ByType)?|PerformanceObserver)\b/,
    "a script would see the timing entries of the test's own requests",
  ],
  [/\bserviceWorker\b/, "a service worker would see the test's own requests, and outlast it"],
];

function otherKeys(fields: object, known: readonly string[]): string[] {
  const others = Object.keys(fields).filter((key) => !known.includes(key));
  return others.map((key) => `"${key}" has no counterpart in a WPT test`);
}

function faultsOfScript(text: string): string[] {
  return harmfulScripts.flatMap(([pattern, why]) => (pattern.test(text) ? why : []));
}

function faultsOfExpectation(wanted: Expectation): string[] {
  const keys: string[] | undefined = Reflect.get(subjects, wanted.subject);
  if (!keys) return [`an expectation about "${wanted.subject}" has no counterpart in an exported test`];
  if (wanted.subject === "request" && (wanted.outcome === "canceled" || wanted.outcome === "pending"))
    return ["the WPT server cannot tell whether a client is still waiting"];
  if (wanted.subject === "quota" && wanted.origin === undefined)
    return ['a page can learn only its quota for one "origin"'];
  return otherKeys(wanted, ["subject", ...keys]);
}

function faultsOfStep(step: Step): string[] {
  const options: string[] | null | undefined = Reflect.get(verbs, step.verb);
  if (options === undefined) return [`"${step.verb}" has no counterpart in an exported test`];
  if (step.verb === "expect") return faultsOfExpectation(step.that);
  if (step.verb === "eval") return faultsOfScript(step.script);
  if (step.verb === "wait" && step.duration > LONGEST_WAIT) return [TOO_LONG];
  if (step.verb === "load" && step.element === "compression-dictionary")
    return ["a browser would keep the dictionary beyond the test"];
  if (
    step.verb !== "release" &&
    "url" in step &&
    /^\s*(?!https?:)[a-z][a-z\d+.-]*:|\/\/[^/]*@/i.test(step.url ?? "")
  )
    return ["only a plain http or https URL can be exported"];
  return options ? otherKeys(step, ["verb", "in", "as", "settle", ...options]) : [];
}

function faultsOfResponse(response: RouteResponse): string[] {
  const { headers = {}, body, when = {} } = response;
  const harmful = Object.keys(headers).filter((name) => harmfulHeaders.test(name));
  const hasPattern = Object.values(when).some((wanted) => typeof wanted === "object" && wanted?.matches);
  return [
    ...otherKeys(response, responseKeys),
    ...harmful.map((name) => `a ${name} header would disturb the test's harness or other tests`),
    ...(hasPattern ? ['the test\'s server cannot choose a response by "matches"'] : []),
    ...(typeof body === "string" ? faultsOfScript(body) : []),
  ];
}

function faultsOfState({ cookies = [], storage = [], cache = [] }: NonNullable<Scenario["state"]>): string[] {
  return [
    ...cache.map(() => 'a test cannot fill a browser\'s "cache"'),
    ...storage.flatMap(({ caches, databases }) =>
      caches || databases ? 'a test cannot fill "caches" or "databases"' : [],
    ),
    ...[...cookies, ...storage].flatMap(({ partition }) =>
      partition ? 'a test cannot fill a "partition"' : [],
    ),
  ];
}

/** Each part of a scenario that no test can have. A run may find more. */
export function unsupportedParts(scenario: Scenario): Inexpressible[] {
  const at = (where: number | Path, faults: string[]) =>
    faults.map((fault) => new Inexpressible(fault, where));
  return [
    ...(["agent", "schedule"] as const).flatMap((key) =>
      at(
        [key],
        Object.keys(scenario[key] ?? {}).map(() => `a test cannot choose a browser's "${key}"`),
      ),
    ),
    ...at(["state"], faultsOfState(scenario.state ?? {})),
    ...(scenario.routes ?? []).flatMap((route) =>
      at(["routes", routeKey(route)], route.responses.flatMap(faultsOfResponse)),
    ),
    ...scenario.steps.flatMap((step, index) => at(index, faultsOfStep(step))),
  ];
}
