import type { Departure } from "../agent/scheduler.ts";

/**
 * A scenario as plain data. It mirrors the file, with durations in milliseconds, sizes in bytes, body
 * files read and `repeat` written out. A key that the file leaves out is absent here too.
 */
export interface Scenario {
  name?: string;
  description?: string;
  /** Patch ids, or paths relative to the scenario's file. */
  spec?: string[];
  invariants?: boolean;
  agent?: AgentChoices;
  state?: StartingState;
  routes?: Route[];
  steps: Step[];
  schedule?: Departure[];
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Text, a run of ASCII letters of some length, or bytes that are not text. */
export type Body = string | { bytes: number } | { base64: string };

/** A list gives one header line for each value, so an empty list leaves a default header out. */
export type HeaderMap = Record<string, string | string[]>;

/** The exact text, or text that has a part and fits a regular expression. */
export type TextMatch = string | { contains?: string; matches?: string };

/** What each named value must be; `null` means absent. */
export type MatchMap = Record<string, TextMatch | null>;

export interface AgentChoices {
  bfcache?: boolean;
  prerender?: boolean;
  thirdPartyCookies?: boolean;
  anonymizingProxy?: boolean;
  httpAuthentication?: boolean;
  connectionsPerOrigin?: number;
  preflightMaxAge?: number;
  prefetchLifetime?: number;
  immediatePrefetchLimit?: number;
  immediatePrerenderLimit?: number;
  patientPrefetchLimit?: number;
  patientPrerenderLimit?: number;
  eagerDwell?: number;
  moderateDwell?: number;
  timeZone?: string;
  locale?: string;
}

/** A `partition` is a URL of the top-level site. By default an entry is first-party. */
export interface StartingState {
  cookies?: { url: string; set: string | string[]; partition?: string }[];
  storage?: { origin: string; local: Record<string, string>; partition?: string }[];
  cache?: { url: string; status?: number; headers?: HeaderMap; body?: Body; partition?: string }[];
}

/** One way in which a run leaves the default order. */

export interface Route {
  method?: string;
  /** A URL pattern. */
  url: string;
  responses: RouteResponse[];
}

export interface RouteResponse {
  /** Request headers that select this response. It then goes before the others and takes no turn. */
  when?: MatchMap;
  status?: number;
  headers?: HeaderMap;
  /** From a response header to the request header whose value it repeats. */
  echo?: Record<string, string>;
  /** The headers of each 103 response. */
  earlyHints?: HeaderMap[];
  body?: Body;
  /** A folder whose files answer the URLs under the route. The loader makes the path absolute. */
  dir?: string;
  /** How long the request takes to reach the server. */
  uploadDelay?: number;
  delay?: number;
  hold?: boolean;
  fail?: boolean;
  /** The number of body bytes after which the rest waits for a `release`. */
  holdAfter?: number;
  /** The number of body bytes after which the connection breaks. */
  failAfter?: number;
}

/** `RequestInit`, unchecked: a bad value is for the API to refuse. */
export interface FetchOptions {
  method?: string;
  headers?: HeaderMap;
  body?: Body;
  mode?: string;
  credentials?: string;
  cache?: string;
  redirect?: string;
  referrer?: string;
  referrerPolicy?: string;
  integrity?: string;
  priority?: string;
  keepalive?: boolean;
}

export type FetchCallback =
  "requestBodyChunk" | "requestEndOfBody" | "earlyHints" | "response" | "responseEndOfBody" | "consumeBody";

export type ControllerOperation =
  | "abort"
  | "terminate"
  | "reportTiming"
  | "extractFullTimingInfo"
  | "nextManualRedirect"
  | "suspend"
  | "resume";

interface Acts {
  in?: string;
}

interface Creates extends Acts {
  url: string;
  as?: string;
}

/** What each verb takes. */
export interface Verbs {
  open: { url: string; as?: string };
  goto: Acts & { url: string };
  click: Acts & { selector: string };
  hover: Acts & { selector: string };
  press: Acts & { selector: string };
  back: { tab: string };
  forward: { tab: string };
  reload: { tab: string };
  close: { tab: string };
  hide: { tab: string };
  show: { tab: string };

  iframe: Creates & { allow?: string; sandbox?: string; referrerPolicy?: string };
  navigate: Acts & { url: string; by?: "parent"; replace?: boolean; throws?: string };
  popup: Creates & { noopener?: boolean; throws?: string };
  worker: Creates & { throws?: string };
  /** `init` has further members of the dictionary, for the options that patches add. */
  fetch: Creates & FetchOptions & { init?: Record<string, Json> };
  fetchLater: Creates &
    FetchOptions & { init?: Record<string, Json>; activateAfter?: number; throws?: string };
  sendBeacon: Acts & { url: string; body?: Body; returns?: boolean; throws?: string };
  load: Creates & {
    element?: "img" | "script" | "stylesheet" | "prefetch" | "compression-dictionary";
    /** Makes the load a plain subresource fetch with this destination, in place of an element. */
    destination?: string;
    crossOrigin?: string;
    referrerPolicy?: string;
    integrity?: string;
  };
  link: Creates & { id?: string; class?: string; rel?: string; target?: string; referrerPolicy?: string };
  /** Text is the script's content as it stands; anything else is written as JSON. */
  rules: Acts & { rules: Json; as?: string };
  remove: { name: string };
  abort: { name: string };
  eval: Acts & { script: string; returns?: Json; throws?: string };

  bareFetch: Creates &
    FetchOptions & {
      destination?: string;
      initiatorType?: string;
      callbacks?: FetchCallback[];
      parallelQueue?: boolean;
    };
  control: { name: string; operation: ControllerOperation };

  wait: { duration: number };
  release: { url: string };
  evict: { tab: string };
  crash: { tab: string };
  discard: { tab: string };
  quit: object;
  offline: object;
  online: object;

  /** Names the newest popup, worker or prerendered document, or the newest with `url`. */
  name: { name: string; of: "popup" | "worker" | "prerender"; url?: string };
  expect: { that: Expectation };
}

export type Verb = keyof Verbs;
export type Step<V extends Verb = Verb> = { [K in V]: { verb: K; settle?: boolean } & Verbs[K] }[V];

interface SpeculationCheck extends Acts {
  url: string;
  state?: "ongoing" | "completed" | "none";
  reason?: string;
}

/** What each subject of an expectation takes. */
export interface Subjects {
  request: {
    url: string;
    method?: string;
    count?: number;
    /** The match that the other keys look at: 1 is the first, -1, the default, the last, and `all` every one. */
    nth?: number | "all";
    headers?: MatchMap;
    body?: TextMatch;
    bodyBytes?: number;
    /** When it arrived. */
    time?: number;
    outcome?: "pending" | "completed" | "canceled";
  };
  /** Route keys, in the order in which their requests arrived. Others may come between. */
  order: { requests: string[] };
  blocked: { url: string; reason?: string; count?: number };
  fetch: {
    name: string;
    state?: "pending" | "fulfilled" | "rejected";
    error?: string;
    reason?: string;
    status?: number;
    type?: string;
    url?: TextMatch;
    redirected?: boolean;
    headers?: MatchMap;
    body?: TextMatch;
    callbacks?: FetchCallback[];
    controller?: "ongoing" | "terminated" | "aborted";
  };
  load: { name: string; state?: "pending" | "loaded" | "failed"; reason?: string };
  /** `exception` has the attributes of what the call threw. */
  deferred: {
    name: string;
    exception?: MatchMap;
    activated?: boolean;
    state?: "pending" | "sent" | "aborted";
  };
  quota: Acts & { bytes: number; origin?: string };
  document: {
    name: string;
    url?: TextMatch;
    source?: "network" | "cache" | "prefetch" | "prerender" | "bfcache";
    origin?: string;
    visibility?: "visible" | "hidden";
    referrer?: TextMatch;
    frames?: number;
    historyLength?: number;
  };
  prefetch: SpeculationCheck;
  prerender: SpeculationCheck;
  /** Text is a warning's code; a matcher looks at its message. */
  warning: { text: TextMatch; count?: number };
  timing: Acts & {
    url: string;
    count?: number;
    initiatorType?: string;
    opaque?: boolean;
    duration?: number;
    details?: MatchMap;
  };
  console: { text: TextMatch; count?: number };
  cookies: { url: string; partition?: string; count?: number; values?: MatchMap };
  storage: Acts & {
    origin: string;
    partition?: string;
    local?: MatchMap;
    session?: MatchMap;
    clientHints?: TextMatch;
  };
  cache: { url: string; partition?: string; stored?: boolean };
}

export type Subject = keyof Subjects;
export type Expectation<S extends Subject = Subject> = { [K in S]: { subject: K } & Subjects[K] }[S];
