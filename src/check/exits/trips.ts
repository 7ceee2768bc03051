// The scenarios that `exits` makes of the user's one.
import type { Route, RouteResponse, Scenario, Step } from "../../scenario/types.ts";
import { type ExitName, elsewhereRoute, keepsTab, type Move, movesOf, type Way } from "./ways.ts";

/** Long enough for the timers with which libraries flush and retry, in milliseconds. */
export const LONGEST_HOLD = 31_000;
/** How long the user stays on a page. It allows for a page that has taken some seconds to load. */
const STAY = 45_000;
const PAUSE = 10_000;
/** Long enough for a heartbeat of `LONGEST_HOLD` or less to show itself twice. */
const LONG_STAY = 2 * LONGEST_HOLD;

/** The key of the route that answers for the servers which nobody named. */
export const STAND_IN = "*";

/** A collector takes what it is sent and lets the page know. Without CORS, a library would try again and again. */
const collector: RouteResponse = {
  headers: { "Access-Control-Allow-Credentials": "true" },
  echo: {
    "Access-Control-Allow-Origin": "Origin",
    "Access-Control-Allow-Methods": "Access-Control-Request-Method",
    "Access-Control-Allow-Headers": "Access-Control-Request-Headers",
  },
};

/** A script that reads from another server is most likely a library that wants its settings, and starts sooner if it can parse them. */
const noSettings: RouteResponse = {
  ...collector,
  when: { "sec-fetch-dest": "empty", "content-length": null, "access-control-request-method": null },
  headers: { ...collector.headers, "Content-Type": "application/json" },
  body: "{}",
};

/** A folder would answer a report with a 404. A form's page is still for the folder. */
function collectorsIn({ method, url, responses }: Route): Route[] {
  if (method !== undefined || responses.every(({ dir }) => dir === undefined)) return [];
  const response = { ...collector, when: { accept: { matches: "^(?!text/html)" } } };
  return ["POST", "PUT", "PATCH", "DELETE"].map((method) => ({ method, url, responses: [response] }));
}

/** The part of a trip that a step is in. `closing` clears the way for the next visit. */
export type Stage = "before" | Move["kind"] | "leave-again" | "closing" | "next-visit";

/** One run: the user's scenario, an exit, and what follows. */
export interface Trip {
  readonly scenario: Scenario;
  /** One for each step. */
  readonly stages: readonly Stage[];
}

/** Where the user's scenario leaves off. */
export interface Point extends Pick<Way, "tab" | "link"> {
  readonly scenario: Scenario;
  /** The page that the next visit opens. */
  readonly url: string;
}

export interface Slowness {
  /** Each way, in milliseconds. */
  readonly latency: number;
  /** The route keys of the watched requests. */
  readonly keys: readonly string[];
}

type Leg = readonly [stage: Stage, steps: readonly Step[]];

/** The scenario with the routes that every trip needs, and the time for which the page stays open. */
export function arrivalOf(scenario: Scenario, wait: number): Scenario {
  const own = scenario.routes ?? [];
  const routes = [
    ...own,
    ...own.flatMap(collectorsIn),
    elsewhereRoute,
    { url: STAND_IN, responses: [noSettings, collector] },
  ];
  const waits: Step[] = wait > 0 ? [{ verb: "wait", duration: wait }] : [];
  return { ...scenario, routes, steps: [...scenario.steps, ...waits] };
}

/** The expectations have been checked once. Something stands in their place, since a schedule counts steps. */
function withoutChecks(steps: readonly Step[]): Step[] {
  return steps.map((step) => (step.verb === "expect" ? { verb: "wait", duration: 0 } : step));
}

/**
 * The page must reach the same point as on an instant network. So the watched requests become slow only with the
 * scenario's last action, and all others as the user leaves.
 */
function slowed(steps: readonly Step[], { latency, keys }: Slowness): Step[] {
  const slow = (url: string): Step => ({ verb: "network", url, uploadDelay: latency, delay: latency });
  const lastAction = steps.findLastIndex(({ verb }) => verb !== "wait");
  return [...steps.toSpliced(lastAction, 0, ...keys.map(slow)), slow("*")];
}

function legsOf(exit: ExitName, { tab, link }: Point): Leg[] {
  return movesOf(exit, { tab, link, stay: STAY, pause: PAUSE }).map(({ kind, steps }, index, moves) => [
    moves[index - 1]?.kind === "return" ? "leave-again" : kind,
    steps,
  ]);
}

/** A library may keep what it has not sent, or not heard back about, and send that when its site is next opened. */
function nextVisit({ tab, url }: Point, earlier: readonly Leg[]): Leg[] {
  const wait: Step = { verb: "wait", duration: STAY };
  const isOpen = keepsTab(earlier.flatMap(([, steps]) => steps));
  return [
    ["closing", isOpen ? [{ verb: "close", tab }, wait] : []],
    ["next-visit", [{ verb: "open", url, as: "the next visit" }, wait]],
  ];
}

function tripOf({ scenario }: Point, name: string, legs: readonly Leg[]): Trip {
  return {
    scenario: { ...scenario, name, steps: legs.flatMap(([, steps]) => steps) },
    stages: legs.flatMap(([stage, steps]) => steps.map(() => stage)),
  };
}

export function exitTrip(point: Point, exit: ExitName, slowness?: Slowness): Trip {
  const steps = withoutChecks(point.scenario.steps);
  const legs = legsOf(exit, point);
  // A reload is a next visit already, and nothing runs once the browser has quit.
  const visit = exit === "reload" || exit === "quit" ? [] : nextVisit(point, legs);
  const before: Leg = ["before", slowness ? slowed(steps, slowness) : steps];
  return tripOf(point, `${exit}, on ${slowness ? "a slow" : "an instant"} network`, [
    before,
    ...legs,
    ...visit,
  ]);
}

/** The user stays until all has been sent, and only then leaves. It shows what each page sends of its own. */
export function controlTrip(point: Point, exit: "reload" | "link"): Trip {
  const legs = legsOf(exit, point);
  return tripOf(point, exit === "link" ? "staying, and then following the link" : "staying on the page", [
    ["before", withoutChecks(point.scenario.steps)],
    ["linger", [{ verb: "wait", duration: LONG_STAY }]],
    ...legs,
    ...(exit === "link" ? [] : nextVisit(point, legs)),
  ]);
}

/** The user goes away and comes back. That shows what the timers would send which a page sets as it is left. */
export function resumeTrip(point: Point): Trip {
  return tripOf(point, "leaving and coming back", [
    ["before", withoutChecks(point.scenario.steps)],
    ...legsOf("typed-url", point),
    [
      "return",
      [
        { verb: "back", tab: point.tab },
        { verb: "wait", duration: STAY },
      ],
    ],
  ]);
}
