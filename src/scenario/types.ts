import type { Departure, Shuffle } from "../agent/scheduler.ts";
import type { DatabaseDescription } from "../storage/databases.ts";
import type { subjectForms } from "./format/expectations.ts";
import type { FieldsOf, ValueOf } from "./format/form.ts";
import type { PlannedPush } from "./format/pushes.ts";
import type { fetchOptions, verbForms } from "./format/steps.ts";
import type { Handler } from "./handlers.ts";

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
  failOnPageError?: boolean;
  agent?: AgentChoices;
  state?: StartingState;
  routes?: Route[];
  steps: Step[];
  schedule?: (Departure | Shuffle)[];
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Text, a run of ASCII letters of some length, or bytes that are not text. */
export type Body = string | { bytes: number } | { base64: string };

/** A list gives one header line for each value, so an empty list leaves a default header out. */
export type HeaderMap = Record<string, string | string[]>;

/** The exact text, or text that has a part and fits a regular expression. */
export type TextMatch = string | { contains?: string; matches?: string; flags?: string };

/** A matcher of a body's text, a part of the JSON that it must hold, or some of its form fields. */
export type BodyMatch = TextMatch | { json: unknown } | { form: MatchMap };

/** What each named value must be; `null` means absent. */
export type MatchMap = Record<string, TextMatch | null>;

export interface AgentChoices {
  bfcache?: boolean;
  bfcacheBlockers?: boolean;
  bfcacheNoStoreRules?: boolean;
  bfcachePageLimit?: number;
  bfcacheLifetime?: number;
  bfcacheNoStoreLifetime?: number;
  bfcacheRequestLifetime?: number;
  bfcacheBufferLimit?: number;
  historyLimit?: number;
  frameRestoration?: boolean;
  transientActivation?: boolean;
  sharedWindows?: boolean;
  navigationRestrictions?: boolean;
  postResponseCache?: boolean;
  prerender?: boolean;
  thirdPartyCookies?: boolean;
  anonymizingProxy?: boolean;
  httpAuthentication?: boolean;
  lowEntropyClientHints?: boolean;
  cacheTransactions?: boolean;
  cacheLockTimeout?: number;
  memoryCache?: boolean;
  heuristicFreshness?: boolean;
  staleOnRevisit?: boolean;
  defaultIcon?: boolean;
  connectionsPerOrigin?: number;
  preflightMaxAge?: number;
  prefetchLifetime?: number;
  immediatePrefetchLimit?: number;
  immediatePrerenderLimit?: number;
  patientPrefetchLimit?: number;
  patientPrerenderLimit?: number;
  eagerDwell?: number;
  moderateDwell?: number;
  serviceWorkerIdleTime?: number;
  serviceWorkerEventTime?: number;
  syncAttempts?: number;
  syncRetryDelay?: number;
  timeZone?: string;
  locale?: string;
}

export interface StoredContent {
  status?: number;
  headers?: HeaderMap;
  body?: Body;
}

/** A `partition` is a URL of the top-level site. By default an entry is first-party. */
export interface StartingState {
  cookies?: { url: string; set: string | string[]; partition?: string }[];
  storage?: {
    origin: string;
    local?: Record<string, string>;
    /** By the cache's name, and then by URL. */
    caches?: Record<string, Record<string, StoredContent>>;
    databases?: Record<string, DatabaseDescription>;
    partition?: string;
  }[];
  cache?: (StoredContent & { url: string; partition?: string })[];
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
  /** Code that gives the response. The other keys win over what it gives. */
  handler?: Handler;
  /** Whether the browser goes on while the handler has not answered. */
  longPoll?: boolean;
  status?: number;
  statusText?: string;
  headers?: HeaderMap;
  /** From a response header to the request header whose value it repeats. */
  echo?: Record<string, string>;
  /** The headers of each 103 response. */
  earlyHints?: HeaderMap[];
  body?: Body;
  /** A folder whose files answer the URLs under the route. The loader makes the path absolute. */
  dir?: string;
  /** The file of the folder that answers a request for a page which has no file. */
  fallback?: string | boolean;
  /** How long the request takes to reach the server. */
  uploadDelay?: number;
  delay?: number;
  hold?: boolean;
  fail?: boolean;
  /** The number of body bytes after which the rest waits for a `release`. */
  holdAfter?: number;
  /** The number of body bytes after which the connection breaks. */
  failAfter?: number;
  /** The server closes the connection with no answer: any connection, or only one that was used before. */
  drop?: boolean | "reused";
  /** These two are for the route's whole origin. */
  protocol?: "http/1.1" | "h2";
  connectDelay?: number;
  /** Keeps the response open after its body, and says what the server does then. */
  stream?: PlannedPush[];
  /** Accepts a WebSocket, and says what the server does on it. */
  socket?: PlannedPush[];
}

export type FetchOptions = FieldsOf<typeof fetchOptions>;

/** What each verb takes. */
export type Verbs = { [V in Verb]: ValueOf<(typeof verbForms)[V]> };
export type Verb = keyof typeof verbForms;
export type Step<V extends Verb = Verb> = { [K in V]: { verb: K; settle?: boolean } & Verbs[K] }[V];

export type FetchCallback = NonNullable<Verbs["bareFetch"]["callbacks"]>[number];
export type ControllerOperation = Verbs["control"]["operation"];

/** What each subject of an expectation takes. */
export type Subjects = { [S in Subject]: ValueOf<(typeof subjectForms)[S]> };
export type Subject = keyof typeof subjectForms;
export type Expectation<S extends Subject = Subject> = { [K in S]: { subject: K } & Subjects[K] }[S];
