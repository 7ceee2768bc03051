import * as z from "zod/mini";
import type { Verb, Verbs } from "../types.ts";
import {
  absoluteUrl,
  body,
  convert,
  duration,
  flag,
  json,
  name,
  type Schema,
  text,
  uncheckedDuration,
  uncheckedHeaders,
  urlPattern,
} from "./values.ts";

/** The schema of every field of a verb or subject. The argument and `required` keys must be there. */
export interface Form<Fields> {
  summary: string;
  fields: { [Key in keyof Fields]-?: Schema<Exclude<Fields[Key], undefined>> };
  required?: (keyof Fields)[];
}

export const fetchCallback = z.enum([
  "requestBodyChunk",
  "requestEndOfBody",
  "earlyHints",
  "response",
  "responseEndOfBody",
  "consumeBody",
]);

/** An attribute with no value, as in `<iframe sandbox>`, may be written as nothing or `true`. */
const attribute = z.union([
  convert(z.literal([null, true]), () => ""),
  z.string(),
  convert(z.array(z.string()), (words) => words.join(" ")),
]);

const creates = { url: text, in: name, as: name };
const pointer = { selector: text, in: name };
const tab = { tab: name };
const init = z.record(z.string(), json);
const request = {
  ...creates,
  method: text,
  headers: uncheckedHeaders,
  body,
  mode: text,
  credentials: text,
  cache: text,
  redirect: text,
  referrer: text,
  referrerPolicy: text,
  integrity: text,
  priority: text,
  keepalive: flag,
};

export const verbForms: { [V in Exclude<Verb, "expect">]: Form<Verbs[V]> } = {
  open: { summary: "Opens a tab from the address bar.", fields: { url: absoluteUrl, as: name } },
  goto: { summary: "Types a URL into an existing tab.", fields: { url: absoluteUrl, in: name } },
  click: { summary: "Clicks an element, as a user does.", fields: pointer },
  hover: { summary: "Moves the pointer onto an element.", fields: pointer },
  press: { summary: "Puts the pointer down on an element.", fields: pointer },
  back: { summary: "Goes back in a tab's history.", fields: tab },
  forward: { summary: "Goes forward in a tab's history.", fields: tab },
  reload: { summary: "Reloads a tab.", fields: tab },
  close: { summary: "Closes a tab.", fields: tab },
  hide: { summary: "Sends a tab to the background.", fields: tab },
  show: { summary: "Brings a tab to the foreground.", fields: tab },

  iframe: {
    summary: "Appends an <iframe>.",
    fields: { ...creates, allow: text, sandbox: attribute, referrerPolicy: text },
  },
  navigate: {
    summary: "Calls location.assign(), or has the parent set the frame's src.",
    fields: { url: text, in: name, by: z.enum(["parent"]), replace: flag, throws: text },
  },
  popup: { summary: "Calls window.open().", fields: { ...creates, noopener: flag, throws: text } },
  worker: { summary: "Starts a dedicated worker.", fields: { ...creates, throws: text } },
  fetch: { summary: "Calls fetch() and reads the body to its end.", fields: { ...request, init } },
  fetchLater: {
    summary: "Calls fetchLater().",
    fields: { ...request, init, activateAfter: uncheckedDuration, throws: text },
  },
  sendBeacon: {
    summary: "Calls navigator.sendBeacon().",
    fields: { url: text, in: name, body, returns: flag, throws: text },
  },
  load: {
    summary: "Appends an element that loads a subresource.",
    fields: {
      ...creates,
      element: z.enum(["img", "script", "stylesheet", "prefetch", "compression-dictionary"]),
      destination: text,
      crossOrigin: attribute,
      referrerPolicy: text,
      integrity: text,
    },
  },
  link: {
    summary: "Appends an <a>.",
    fields: { ...creates, id: text, class: attribute, rel: attribute, target: text, referrerPolicy: text },
  },
  rules: {
    summary: "Appends a <script type=speculationrules>.",
    fields: { rules: json, in: name, as: name },
  },
  remove: { summary: "Removes the element of a frame, a rule set or a link.", fields: { name } },
  abort: { summary: "Aborts the signal of a fetch or fetchLater.", fields: { name } },
  eval: {
    summary: "Runs a classic script and awaits its value.",
    fields: { script: text, in: name, returns: json, throws: text },
  },

  bareFetch: {
    summary: "Calls the fetch algorithm itself, as another specification would.",
    fields: {
      ...request,
      destination: text,
      initiatorType: text,
      callbacks: z.array(fetchCallback),
      parallelQueue: flag,
    },
  },
  control: {
    summary: "Uses the controller of a bareFetch.",
    fields: {
      name,
      operation: z.enum([
        "abort",
        "terminate",
        "reportTiming",
        "extractFullTimingInfo",
        "nextManualRedirect",
        "suspend",
        "resume",
      ]),
    },
    required: ["operation"],
  },

  wait: { summary: "Advances the clock.", fields: { duration } },
  release: { summary: "Answers the requests now held for a URL.", fields: { url: urlPattern } },
  evict: { summary: "Discards a tab's documents from the back/forward cache.", fields: tab },
  crash: { summary: "Ends a tab's documents with no events, as a crash does.", fields: tab },
  discard: { summary: "Ends a tab's documents with no events, to save memory.", fields: tab },
  quit: { summary: "Ends the browser. Nothing more leaves it.", fields: {} },
  offline: { summary: "Takes the browser off the network.", fields: {} },
  online: { summary: "Puts the browser back on the network.", fields: {} },

  name: {
    summary: "Names the newest popup, worker or prerendered document.",
    fields: { name, of: z.enum(["popup", "worker", "prerender"]), url: urlPattern },
    required: ["of"],
  },
};
