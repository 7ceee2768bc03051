import * as z from "zod/mini";
import { type StorageTypeName, storageTypeNames } from "../../storage/storage-types.ts";
import type { Expectation } from "../types.ts";
import { form, spell } from "./form.ts";
import {
  absoluteUrl,
  bodyMatch,
  checked,
  convert,
  duration,
  fetchCallback,
  flag,
  headerMatches,
  matchMap,
  name,
  options,
  requestKey,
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
/** A list is for all the messages, and a lone matcher for any one. */
const messages = z.union([z.array(textMatch), textMatch]);
const speculation = { url: text, in: name, state: z.enum(["ongoing", "completed", "none"]), reason: text };

/** Every subject of an expectation. `session/expect/subjects.ts` has the check of each. */
export const subjectForms = {
  request: form({
    summary: "Requests that have reached the server.",
    argument: "url",
    fields: {
      url: urlPattern,
      method: text,
      /** Only the requests that fit it match. */
      where: options({ headers: headerMatches, body: bodyMatch }),
      count,
      /** The greatest number of matches. With it, there need not be any. */
      atMost: wholeNumber(1),
      /** The match that the other keys look at: 1 is the first, -1, the default, the last, and `all` every one. */
      nth,
      headers: headerMatches,
      body: bodyMatch,
      bodyBytes: size,
      /** When it arrived. */
      time: duration,
      outcome: z.enum(["pending", "completed", "canceled"]),
      /** Whether its connection had carried a request before. */
      reused: flag,
    },
  }),
  socket: form({
    summary: "WebSockets whose handshake has reached the server, and their messages.",
    argument: "url",
    fields: {
      url: urlPattern,
      count,
      nth,
      state: z.enum(["connecting", "open", "closed"]),
      sent: messages,
      received: messages,
      closedBy: z.enum(["page", "server"]),
      closeCode: wholeNumber(1000, 4999),
      closeReason: textMatch,
    },
  }),
  order: form({
    summary: "The order in which requests reached the server.",
    argument: "requests",
    fields: {
      /** Route keys, in the order in which their requests arrived. Others may come between. */
      requests: checked(
        z.array(requestKey),
        (keys) => keys.length < 2 && "an order needs two requests or more",
      ),
    },
  }),
  loginPrompt: form({
    summary: "The requests for which the user is being asked to log in.",
    argument: "url",
    fields: { url: urlPattern, realm: textMatch, count },
  }),
  blocked: form({
    summary: "Requests that the browser stopped.",
    argument: "url",
    fields: { url: urlPattern, reason: text, count },
  }),
  fetch: form({
    summary: "What a fetch or bareFetch step came to.",
    argument: "name",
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
      body: bodyMatch,
      callbacks: z.array(fetchCallback),
      controller: z.enum(["ongoing", "terminated", "aborted"]),
    },
  }),
  load: form({
    summary: "What a load step came to.",
    argument: "name",
    fields: { name, state: z.enum(["pending", "loaded", "failed"]), reason: text },
  }),
  /** `exception` has the attributes of what the call threw. */
  deferred: form({
    summary: "The result and record of a fetchLater step.",
    argument: "name",
    fields: { name, exception: matchMap, activated: flag, state: z.enum(["pending", "sent", "aborted"]) },
  }),
  quota: form({
    summary: "The available deferred-fetch quota.",
    argument: "bytes",
    fields: { bytes: size, in: name, origin: absoluteUrl },
  }),
  document: form({
    summary: "The active document of a tab or frame.",
    argument: "name",
    fields: {
      name,
      url: textMatch,
      source: z.enum(["network", "cache", "prefetch", "prerender", "bfcache"]),
      origin: text,
      visibility: z.enum(["visible", "hidden"]),
      referrer: textMatch,
      frames: count,
      historyLength: count,
      controller: z.union([textMatch, z.null()]),
    },
  }),
  prefetch: form({
    summary: "A document's prefetch record for a URL.",
    argument: "url",
    fields: speculation,
  }),
  prerender: form({ summary: "A document's prerender of a URL.", argument: "url", fields: speculation }),
  warning: form({
    summary: "Warnings, by code or by a matcher of their text.",
    argument: "text",
    fields: { text: textMatch, count },
  }),
  timing: form({
    summary: "A document's resource timing entries.",
    argument: "url",
    fields: {
      url: urlPattern,
      in: name,
      count,
      initiatorType: text,
      opaque: flag,
      duration,
      details: matchMap,
    },
  }),
  console: form({
    summary: "What scripts have written to the console.",
    argument: "text",
    fields: { text: textMatch, count },
  }),
  cookies: form({
    summary: "The cookies stored for a URL.",
    argument: "url",
    fields: { url: absoluteUrl, partition: absoluteUrl, count, values: matchMap },
  }),
  storage: form({
    summary: "What an origin's scripts have stored, and the client hints that it has asked for.",
    argument: "origin",
    fields: {
      origin: absoluteUrl,
      in: name,
      partition: absoluteUrl,
      ...(Object.fromEntries(storageTypeNames.map((type) => [type, matchMap])) as Record<
        StorageTypeName,
        typeof matchMap
      >),
      clientHints: textMatch,
    },
  }),
  cache: form({
    summary: "Whether the HTTP cache has a response for a URL.",
    argument: "url",
    fields: { url: absoluteUrl, partition: absoluteUrl, stored: flag },
  }),
};

export function spellExpectation({ subject, ...fields }: Expectation): Record<string, unknown> {
  return spell(subject, subjectForms[subject], fields);
}
