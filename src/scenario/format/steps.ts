import * as z from "zod/mini";
import { parseChord } from "../keys.ts";
import type { Expectation } from "../types.ts";
import { formatDuration } from "../units.ts";
import { spellExpectation } from "./expectations.ts";
import { form } from "./form.ts";
import { pushFields } from "./pushes.ts";
import {
  absoluteUrl,
  body,
  convert,
  duration,
  fetchCallback,
  flag,
  json,
  name,
  oneOrMany,
  routeKey,
  type Schema,
  text,
  uncheckedDuration,
  uncheckedHeaders,
  urlPattern,
  wholeNumber,
} from "./values.ts";

/** An attribute with no value, as in `<iframe sandbox>`, may be written as nothing or `true`. */
const attribute = z.union([
  convert(z.literal([null, true]), () => ""),
  z.string(),
  convert(z.array(z.string()), (words) => words.join(" ")),
]);

const creates = { url: text, in: name, as: name };
const pointer = { selector: text, in: name };
const tab = { tab: name };
/** Further members of the dictionary, for the options that patches add. */
const init = z.record(z.string(), json);

/** `RequestInit`, unchecked: a bad value is for the API to refuse. */
export const fetchOptions = {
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

/** Every verb. To add one, give it a form here, and a function in one of the tables of `session/steps`. */
export const verbForms = {
  open: form({
    summary: "Opens a tab from the address bar.",
    argument: "url",
    fields: { url: absoluteUrl, as: name },
  }),
  goto: form({
    summary: "Types a URL into an existing tab.",
    argument: "url",
    fields: { url: absoluteUrl, in: name },
  }),
  click: form({ summary: "Clicks an element, as a user does.", argument: "selector", fields: pointer }),
  hover: form({ summary: "Moves the pointer onto an element.", argument: "selector", fields: pointer }),
  press: form({ summary: "Puts the pointer down on an element.", argument: "selector", fields: pointer }),
  fill: form({
    summary: "Replaces the text of a field, as a user does.",
    argument: "selector",
    fields: { ...pointer, value: z.union([text, convert(z.null(), () => "")]) },
    required: ["value"],
  }),
  select: form({
    summary: "Picks options of a <select>, by value or label.",
    argument: "selector",
    fields: { ...pointer, value: oneOrMany(text) },
    required: ["value"],
  }),
  check: form({
    summary: "Clicks a checkbox or a radio button, unless it is as wanted already.",
    argument: "selector",
    fields: { ...pointer, checked: flag },
  }),
  /** The argument is the key, or with `value`, the selector of an element to focus first. */
  key: form({
    summary: "Presses and releases a key.",
    argument: "target",
    fields: { target: text, value: text, in: name },
    fault(fields) {
      const key = fields.value === undefined ? "key" : "value";
      const chord = parseChord((fields.value ?? fields.target) as string);
      return typeof chord === "string" ? [key, chord] : undefined;
    },
  }),
  back: form({ summary: "Goes back in a tab's history.", argument: "tab", fields: tab }),
  forward: form({ summary: "Goes forward in a tab's history.", argument: "tab", fields: tab }),
  reload: form({ summary: "Reloads a tab.", argument: "tab", fields: tab }),
  close: form({ summary: "Closes a tab.", argument: "tab", fields: tab }),
  hide: form({ summary: "Sends a tab to the background.", argument: "tab", fields: tab }),
  show: form({ summary: "Brings a tab to the foreground.", argument: "tab", fields: tab }),
  login: form({
    summary: "Types a username and a password into a tab's login prompt.",
    argument: "username",
    fields: { username: text, password: text, in: name },
  }),
  cancelLogin: form({ summary: "Cancels a tab's login prompt.", argument: "tab", fields: tab }),

  iframe: form({
    summary: "Appends an <iframe>.",
    argument: "url",
    fields: { ...creates, allow: text, sandbox: attribute, referrerPolicy: text },
  }),
  navigate: form({
    summary: "Calls location.assign(), or has the parent set the frame's src.",
    argument: "url",
    fields: { url: text, in: name, by: z.enum(["parent"]), replace: flag, throws: text },
  }),
  popup: form({
    summary: "Calls window.open().",
    argument: "url",
    fields: { ...creates, noopener: flag, throws: text },
  }),
  worker: form({
    summary: "Starts a dedicated worker.",
    argument: "url",
    fields: { ...creates, throws: text },
  }),
  register: form({
    summary: "Registers a service worker.",
    argument: "url",
    fields: {
      url: text,
      in: name,
      scope: text,
      type: z.enum(["classic", "module"]),
      updateViaCache: z.enum(["imports", "all", "none"]),
      throws: text,
    },
  }),
  update: form({
    summary: "Checks for an update to the service worker whose scope has a URL.",
    argument: "url",
    fields: { url: text, in: name, throws: text },
  }),
  unregister: form({
    summary: "Unregisters the service worker whose scope has a URL.",
    argument: "url",
    fields: { url: text, in: name, throws: text },
  }),
  fetch: form({
    summary: "Calls fetch() and reads the body to its end.",
    argument: "url",
    fields: { ...creates, ...fetchOptions, init },
  }),
  fetchLater: form({
    summary: "Calls fetchLater().",
    argument: "url",
    fields: { ...creates, ...fetchOptions, init, activateAfter: uncheckedDuration, throws: text },
  }),
  sendBeacon: form({
    summary: "Calls navigator.sendBeacon().",
    argument: "url",
    fields: { url: text, in: name, body, returns: flag, throws: text },
  }),
  load: form({
    summary: "Appends an element that loads a subresource.",
    argument: "url",
    fields: {
      ...creates,
      element: z.enum(["img", "script", "stylesheet", "prefetch", "compression-dictionary"]),
      /** Makes the load a plain subresource fetch with this destination, in place of an element. */
      destination: text,
      crossOrigin: attribute,
      referrerPolicy: text,
      integrity: text,
    },
    conflict: ["element", "destination", 'an "element" has a destination of its own'],
  }),
  link: form({
    summary: "Appends an <a>.",
    argument: "url",
    fields: { ...creates, id: text, class: attribute, rel: attribute, target: text, referrerPolicy: text },
  }),
  /** Text is the script's content as it stands; anything else is written as JSON. */
  rules: form({
    summary: "Appends a <script type=speculationrules>.",
    argument: "rules",
    fields: { rules: json, in: name, as: name },
  }),
  remove: form({
    summary: "Removes the element of a frame, a rule set or a link.",
    argument: "name",
    fields: { name },
  }),
  abort: form({ summary: "Aborts the signal of a fetch or fetchLater.", argument: "name", fields: { name } }),
  eval: form({
    summary: "Runs a classic script and awaits its value.",
    argument: "script",
    fields: { script: text, in: name, returns: json, throws: text },
    conflict: ["returns", "throws", 'a script either "returns" or "throws"'],
  }),

  bareFetch: form({
    summary: "Calls the fetch algorithm itself, as another specification would.",
    argument: "url",
    fields: {
      ...creates,
      ...fetchOptions,
      destination: text,
      initiatorType: text,
      callbacks: z.array(fetchCallback),
      parallelQueue: flag,
    },
  }),
  control: form({
    summary: "Uses the controller of a bareFetch.",
    argument: "name",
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
  }),

  wait: form({
    summary: "Advances the clock.",
    argument: "duration",
    fields: { duration },
    writeArgument: (time: number) =>
      Number.isSafeInteger(time) && time < 1e15 ? formatDuration(time) : time,
  }),
  release: form({
    summary: "Answers the requests now held for a URL.",
    argument: "url",
    fields: { url: urlPattern },
  }),
  push: form({
    summary: "Has the server send on, or close, the open streams and WebSockets for a URL.",
    argument: "url",
    fields: { url: urlPattern, ...pushFields },
  }),
  network: form({
    summary: "Slows or loses the requests that match a route key, from now on.",
    argument: "url",
    fields: {
      url: routeKey,
      uploadDelay: duration,
      delay: duration,
      lose: z.enum(["request", "response"]),
      /** For how many requests it lasts. */
      times: wholeNumber(1),
    },
  }),
  evict: form({
    summary: "Discards a tab's documents from the back/forward cache.",
    argument: "tab",
    fields: tab,
  }),
  crash: form({
    summary: "Ends a tab's documents with no events, as a crash does.",
    argument: "tab",
    fields: tab,
  }),
  discard: form({
    summary: "Ends a tab's documents with no events, to save memory.",
    argument: "tab",
    fields: tab,
  }),
  quit: form({ summary: "Ends the browser. Nothing more leaves it.", argument: null, fields: {} }),
  offline: form({ summary: "Takes the browser off the network.", argument: null, fields: {} }),
  online: form({ summary: "Puts the browser back on the network.", argument: null, fields: {} }),

  name: form({
    summary: "Names the newest popup, worker or prerendered document.",
    argument: "name",
    fields: { name, of: z.enum(["popup", "worker", "prerender"]), url: urlPattern },
    required: ["of"],
  }),
  /** The loader reads what follows by the forms of the subjects. */
  expect: form({
    summary: "Checks something.",
    argument: "that",
    fields: { that: z.unknown() as Schema<Expectation> },
    writeArgument: spellExpectation,
  }),
};

/** The option that every step has. */
export const stepOptions = { settle: flag };
