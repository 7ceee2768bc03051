import * as z from "zod/mini";
import type { Subject, Subjects } from "../types.ts";
import { type Form, fetchCallback } from "./steps.ts";
import {
  absoluteUrl,
  checked,
  convert,
  duration,
  flag,
  headerMatches,
  matchMap,
  name,
  routeKey,
  type Schema,
  size,
  text,
  textMatch,
  urlPattern,
  wholeNumber,
} from "./values.ts";

const count = wholeNumber(0);
const NTH = '1 is the first match, -1 the last, and "all" every one';
const nth: Schema<number | "all"> = convert(
  checked(
    z.union([z.number(), z.string()]),
    (value) => !/^(all|-?0*[1-9]\d{0,8})$/.test(String(value)) && NTH,
  ),
  (value) => (value === "all" ? value : Number(value)),
);
const speculation = { url: text, in: name, state: z.enum(["ongoing", "completed", "none"]), reason: text };

export const subjectForms: { [S in Subject]: Form<Subjects[S]> } = {
  request: {
    summary: "Requests that have reached the server.",
    fields: {
      url: urlPattern,
      method: text,
      count,
      nth,
      headers: headerMatches,
      body: textMatch,
      bodyBytes: size,
      time: duration,
      outcome: z.enum(["pending", "completed", "canceled"]),
    },
  },
  order: {
    summary: "The order in which requests reached the server.",
    fields: {
      requests: checked(
        z.array(routeKey),
        (keys) => keys.length < 2 && "an order needs two requests or more",
      ),
    },
  },
  blocked: {
    summary: "Requests that the browser stopped.",
    fields: { url: urlPattern, reason: text, count },
  },
  fetch: {
    summary: "What a fetch or bareFetch step came to.",
    fields: {
      name,
      state: z.enum(["pending", "fulfilled", "rejected"]),
      error: text,
      reason: text,
      status: wholeNumber(0, 999),
      type: z.enum(["basic", "cors", "default", "error", "opaque", "opaqueredirect"]),
      url: textMatch,
      redirected: flag,
      headers: headerMatches,
      body: textMatch,
      callbacks: z.array(fetchCallback),
      controller: z.enum(["ongoing", "terminated", "aborted"]),
    },
  },
  load: {
    summary: "What a load step came to.",
    fields: { name, state: z.enum(["pending", "loaded", "failed"]), reason: text },
  },
  deferred: {
    summary: "The result and record of a fetchLater step.",
    fields: { name, exception: matchMap, activated: flag, state: z.enum(["pending", "sent", "aborted"]) },
  },
  quota: {
    summary: "The available deferred-fetch quota.",
    fields: { bytes: size, in: name, origin: absoluteUrl },
  },
  document: {
    summary: "The active document of a tab or frame.",
    fields: {
      name,
      url: textMatch,
      source: z.enum(["network", "cache", "prefetch", "prerender", "bfcache"]),
      origin: text,
      visibility: z.enum(["visible", "hidden"]),
      referrer: textMatch,
      frames: count,
      historyLength: count,
    },
  },
  prefetch: { summary: "A document's prefetch record for a URL.", fields: speculation },
  prerender: { summary: "A document's prerender of a URL.", fields: speculation },
  warning: {
    summary: "Warnings, by code or by a matcher of their text.",
    fields: { text: textMatch, count },
  },
  timing: {
    summary: "A document's resource timing entries.",
    fields: {
      url: urlPattern,
      in: name,
      count,
      initiatorType: text,
      opaque: flag,
      duration,
      details: matchMap,
    },
  },
  console: { summary: "What scripts have written to the console.", fields: { text: textMatch, count } },
  cookies: {
    summary: "The cookies stored for a URL.",
    fields: { url: absoluteUrl, partition: absoluteUrl, count, values: matchMap },
  },
  storage: {
    summary: "An origin's local and session storage, and the client hints that it has asked for.",
    fields: {
      origin: absoluteUrl,
      in: name,
      partition: absoluteUrl,
      local: matchMap,
      session: matchMap,
      clientHints: textMatch,
    },
  },
  cache: {
    summary: "Whether the HTTP cache has a response for a URL.",
    fields: { url: absoluteUrl, partition: absoluteUrl, stored: flag },
  },
};
