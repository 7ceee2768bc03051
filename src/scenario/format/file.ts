import * as z from "zod/mini";
import type { Departure, Shuffle } from "../../agent/scheduler.ts";
import { quote } from "../bad-input.ts";
import { type Handler, isHandler } from "../handlers.ts";
import { limits } from "../limits.ts";
import type { AgentChoices, Route, RouteResponse, StartingState } from "../types.ts";
import { splitRouteKey } from "../url-pattern.ts";
import { plannedPushes } from "./pushes.ts";
import {
  absoluteUrl,
  body,
  checked,
  convert,
  duration,
  flag,
  fromCode,
  headerMatches,
  headerName,
  json,
  name,
  nothing,
  oneOrMany,
  options,
  responseHeaders,
  routeKey,
  type Schema,
  size,
  text,
  wholeNumber,
} from "./values.ts";

export const FORMAT = 1;

const status = wholeNumber(200, 999);

const written = options({
  handler: checked(
    z.unknown(),
    (value) => value !== undefined && !isHandler(value) && "a handler is a function or an app, given in code",
  ) as Schema<Handler>,
  longPoll: flag,
  when: headerMatches,
  status,
  statusText: checked(text, (value) => /[^\t -~]/.test(value) && "a status text is one line of ASCII"),
  headers: z.union([responseHeaders, nothing]),
  echo: z.record(headerName, headerName),
  earlyHints: oneOrMany(responseHeaders),
  body,
  dir: name,
  fallback: z.union([flag, name]),
  uploadDelay: duration,
  delay: duration,
  hold: flag,
  fail: flag,
  holdAfter: size,
  failAfter: size,
  drop: z.union([z.literal("reused"), flag]),
  protocol: z.enum(["http/1.1", "h2"]),
  connectDelay: duration,
  stream: plannedPushes("stream"),
  socket: plannedPushes("socket"),
});

/** In code, a handler may stand for a whole response. */
export const response: Schema<RouteResponse> = fromCode(written, (value) =>
  isHandler(value) ? { handler: value } : value,
);

const responses = checked(
  oneOrMany(z.union([response, convert(z.null(), () => ({}))])),
  (list) => list.length === 0 && "a route needs at least one response",
);

const routes: Schema<Route[]> = convert(z.record(routeKey, responses), (map) =>
  Object.entries(map).map(([key, responses]) => ({ ...splitRouteKey(key), responses })),
);

/** What `read` makes of a value, or undefined if `Intl` refuses it. */
function byIntl(read: (value: string) => string | undefined): (value: string) => string | undefined {
  return (value) => {
    try {
      return read(value);
    } catch {
      return undefined;
    }
  };
}

// Only some versions of Node take an offset, such as +01:00, for a zone.
const knownZone = byIntl((timeZone) =>
  /^[a-z]/i.test(timeZone)
    ? new Intl.DateTimeFormat("en-US", { timeZone }).resolvedOptions().timeZone
    : undefined,
);
const timeZone = checked(
  text,
  (value) =>
    !knownZone(value) &&
    `${quote(value)} is not a time zone; write its IANA name, such as Europe/Paris or UTC`,
);

const knownLocale = byIntl((tag) => Intl.DateTimeFormat.supportedLocalesOf(new Intl.Locale(tag).baseName)[0]);
const locale = checked(text, (value) => {
  const known = knownLocale(value);
  if (known === undefined)
    return `${quote(value)} is not a known locale; write a language tag, such as en-US or de`;
  return known !== value && `write the locale ${quote(value)} as ${known}`;
});

const agent: Schema<AgentChoices> = options({
  bfcache: flag,
  bfcacheBlockers: flag,
  bfcacheNoStoreRules: flag,
  bfcachePageLimit: wholeNumber(0),
  bfcacheLifetime: duration,
  bfcacheNoStoreLifetime: duration,
  bfcacheRequestLifetime: duration,
  bfcacheBufferLimit: size,
  historyLimit: wholeNumber(1),
  frameRestoration: flag,
  transientActivation: flag,
  sharedWindows: flag,
  navigationRestrictions: flag,
  postResponseCache: flag,
  prerender: flag,
  thirdPartyCookies: flag,
  anonymizingProxy: flag,
  httpAuthentication: flag,
  lowEntropyClientHints: flag,
  cacheTransactions: flag,
  cacheLockTimeout: duration,
  memoryCache: flag,
  heuristicFreshness: flag,
  staleOnRevisit: flag,
  defaultIcon: flag,
  connectionsPerOrigin: wholeNumber(1),
  preflightMaxAge: duration,
  prefetchLifetime: duration,
  immediatePrefetchLimit: wholeNumber(0),
  immediatePrerenderLimit: wholeNumber(0),
  patientPrefetchLimit: wholeNumber(0),
  patientPrerenderLimit: wholeNumber(0),
  eagerDwell: duration,
  moderateDwell: duration,
  serviceWorkerIdleTime: duration,
  serviceWorkerEventTime: duration,
  syncAttempts: wholeNumber(1),
  syncRetryDelay: duration,
  timeZone,
  locale,
});

const partition = z.optional(absoluteUrl);
const storedResponse = {
  status: z.optional(status),
  headers: z.optional(responseHeaders),
  body: z.optional(body),
};
const keyPath = z.union([z.string(), z.array(z.string())]);
const objectStore = options({
  keyPath,
  autoIncrement: flag,
  indexes: z.record(z.string(), keyPath),
  records: z.array(z.strictObject({ key: z.optional(json), value: json })),
});
const database = z.strictObject({
  version: z.optional(wholeNumber(1)),
  stores: z.record(z.string(), objectStore),
});
const state: Schema<StartingState> = options({
  cookies: z.array(z.strictObject({ url: absoluteUrl, set: z.union([text, z.array(text)]), partition })),
  storage: z.array(
    z.strictObject({
      origin: absoluteUrl,
      local: z.optional(z.record(z.string(), text)),
      caches: z.optional(z.record(z.string(), z.record(z.string(), z.strictObject(storedResponse)))),
      databases: z.optional(z.record(z.string(), database)),
      partition,
    }),
  ),
  cache: z.array(z.strictObject({ url: absoluteUrl, ...storedResponse, partition })),
});

const departure: Schema<Departure | Shuffle> = z.union([
  z.strictObject({ run: text, before: text }),
  z.strictObject({ choose: text, option: wholeNumber(0) }),
  z.strictObject({ shuffle: wholeNumber(0, 2 ** 32 - 1) }),
]);

const schedule = checked(
  z.array(departure),
  (list) =>
    list.length > 1 &&
    list.some((entry) => "shuffle" in entry) &&
    'a "shuffle" makes every choice, so it must be the only entry of its schedule',
);

/** Every top-level key but `steps`, which the loader reads one by one for the sake of its messages. */
export const headFields = {
  $schema: z.string(),
  format: wholeNumber(FORMAT, FORMAT),
  name: text,
  description: text,
  spec: oneOrMany(name),
  invariants: flag,
  failOnPageError: flag,
  agent,
  state,
  routes,
  schedule,
};

export const repeatForm = z.strictObject({
  repeat: wholeNumber(0, limits.steps),
  counter: z.optional(z.string().check(z.regex(/^[a-z]+$/i, "a counter's name is made of letters"))),
  steps: z.array(z.unknown()),
});
