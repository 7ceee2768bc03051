import type { Environment } from "../../../agent/environment.ts";
import { destinations, referrerPolicies } from "../../../fetch/request.ts";
import type { ControllerOperation, FetchCallback, Step } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import { integrityValues, requestOptions, spoil } from "../request-options.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";
import { keepaliveSize } from "./quotas.ts";

function perform(browser: RunningBrowser, draw: Draw, client: Environment, step: Step<"fetch">): void {
  if (draw.mix.has("abort")) browser.make(client, "fetch", step);
  else browser.actIn(client, step);
}

function fetch(browser: RunningBrowser, draw: Draw): void {
  const client = browser.client();
  if (client === undefined) return;
  const near = client.origin.serialized;
  const step: Step<"fetch"> = {
    verb: "fetch",
    url: draw.web.subresourceUrl(near),
    ...requestOptions(draw, near),
  };
  if (draw.uses("keepalive", 0.6)) {
    step.keepalive = true;
    if (draw.random.chance(0.8))
      Object.assign(step, { method: "POST", body: { bytes: keepaliveSize(browser, draw, client) } });
  }
  spoil(step, draw);
  perform(browser, draw, client, step);
}

/** An earlier request again, as it was or with new options, to meet what it left in the caches. */
function refetch(browser: RunningBrowser, draw: Draw): void {
  const earlier = draw.random.any(browser.session.steps.filter((step) => step.verb === "fetch"));
  const client = browser.client();
  if (earlier === undefined || client === undefined) return;
  const { in: _in, as: _as, settle: _settle, ...same } = earlier;
  const options = draw.random.chance(0.5) ? {} : requestOptions(draw, client.origin.serialized);
  perform(
    browser,
    draw,
    client,
    draw.random.chance(0.7) ? { ...same, ...options } : { verb: "fetch", url: same.url, ...options },
  );
}

const elements = ["img", "script", "stylesheet", "prefetch", "compression-dictionary"] as const;
const loadable = destinations.filter((name) => !["document", "frame", "iframe"].includes(name));

function load(browser: RunningBrowser, draw: Draw): void {
  const { random, web, mix } = draw;
  const document = browser.document();
  if (document === undefined) return;
  const preloaded = random.any([...(document.preloads?.keys() ?? [])])?.split(" ")[0];
  const step: Step<"load"> = {
    verb: "load",
    url: preloaded ?? web.subresourceUrl(document.origin.serialized),
  };
  const element = random.lean(elements);
  // A script or a style sheet that has text needs a DOM.
  const mayHaveText = mix.has("rules-header") || step.url.startsWith("data:");
  if (draw.uses("destinations", 0.5)) step.destination = random.pick(loadable);
  else if (element !== "img" && !mayHaveText) step.element = element;
  if (draw.chance(0.3)) step.crossOrigin = random.lean(["anonymous", "use-credentials", ""]);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = random.pick(referrerPolicies);
  if (draw.uses("integrity", 0.4)) step.integrity = random.lean(integrityValues);
  browser.actIn(document.environment, step);
}

/** A request for what a document has preloaded for `fetch()`. */
function claimPreload(browser: RunningBrowser, { random, mix }: Draw): void {
  const entries = browser.documents.flatMap(({ preloads }) => [...(preloads?.values() ?? [])]);
  const request = random.any(entries.filter(({ request }) => request.destination === ""))?.request;
  if (!request?.client) return;
  const url = request.urlList[0].href;
  if (mix.has("fetchLater") && random.chance(0.6)) browser.actIn(request.client, { verb: "fetchLater", url });
  else
    browser.actIn(request.client, { verb: "fetch", url, ...(mix.has("keepalive") && { keepalive: true }) });
}

const callbacks: FetchCallback[] = [
  "requestBodyChunk",
  "requestEndOfBody",
  "response",
  "responseEndOfBody",
  "consumeBody",
];

function bareFetch(browser: RunningBrowser, draw: Draw): void {
  const { random, web } = draw;
  const client = browser.client();
  if (client === undefined) return;
  const near = client.origin.serialized;
  // No guard stands before a bare fetch, so it gets no headers that could pass for the browser's own.
  const { headers: _headers, referrer: _referrer, ...options } = requestOptions(draw, near);
  const step: Step<"bareFetch"> = { verb: "bareFetch", url: web.url(near), ...options };
  if (random.chance(0.5)) step.mode ??= random.lean(["cors", "navigate"]);
  if (step.mode === "navigate") Object.assign(step, { destination: "document", redirect: "manual" });
  else if (draw.uses("destinations", 0.5)) step.destination = random.pick(loadable);
  if (random.chance(0.4)) step.callbacks = callbacks.filter(() => random.chance(0.5));
  if (random.chance(0.3)) step.parallelQueue = true;
  if (random.chance(0.4)) step.initiatorType = "other";
  browser.make(client, "bare", step);
}

/** Only what the spec allows of the controller as it is now. */
function control(browser: RunningBrowser, { random }: Draw): void {
  const name = browser.named("bareFetch");
  const controller = name === undefined ? null : browser.session.names.lookUp(name, ["fetch"])?.controller;
  if (name === undefined || !controller) return;
  const made = browser.session.steps.find(
    (step): step is Step<"bareFetch"> => step.verb === "bareFetch" && step.as === name,
  );
  const reportsItself = made?.initiatorType !== undefined && !made.parallelQueue;
  const operations: ControllerOperation[] = ["abort", "terminate"];
  if (controller.reportTimingSteps && !reportsItself) operations.push("reportTiming");
  if (controller.fullTimingInfo) operations.push("extractFullTimingInfo");
  if (controller.nextManualRedirectSteps) operations.push("nextManualRedirect");
  browser.act({ verb: "control", name, operation: random.pick(operations) });
}

function abort(browser: RunningBrowser): void {
  const name = browser.named("fetch", "fetchLater");
  if (name !== undefined) browser.act({ verb: "abort", name });
}

export const fetchMoves: readonly Move[] = [
  { feature: "fetch", weight: 6, play: fetch },
  { feature: "refetch", weight: 5, play: refetch },
  { feature: "load", weight: 4, play: load },
  { feature: "preloads", weight: 4, play: claimPreload },
  { feature: "bareFetch", weight: 5, play: bareFetch },
  { feature: "bareFetch", weight: 3, play: control },
  { feature: "abort", weight: 2, play: abort },
];
