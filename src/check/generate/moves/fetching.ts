import type { Environment } from "../../../agent/environment.ts";
import { destinations, referrerPolicies } from "../../../fetch/request.ts";
import type { ControllerOperation, FetchCallback, Step } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import { integrityValues, requestOptions, spoil } from "../request-options.ts";
import type { Move, Stage } from "../stage.ts";
import { keepaliveSize } from "./quotas.ts";

function perform(stage: Stage, draw: Draw, client: Environment, step: Step<"fetch">): void {
  if (draw.mix.has("abort")) stage.make(client, "fetch", step);
  else stage.actIn(client, step);
}

function fetch(stage: Stage, draw: Draw): void {
  const client = stage.client();
  if (client === undefined) return;
  const near = client.origin.serialized;
  const step: Step<"fetch"> = {
    verb: "fetch",
    url: draw.web.subresourceUrl(near),
    ...requestOptions(draw, near),
  };
  if (draw.uses("keepalive", 0.6)) {
    step.keepalive = true;
    if (draw.dice.chance(0.8))
      Object.assign(step, { method: "POST", body: { bytes: keepaliveSize(stage, draw, client) } });
  }
  spoil(step, draw);
  perform(stage, draw, client, step);
}

/** An earlier request again, as it was or with new options, to meet what it left in the caches. */
function refetch(stage: Stage, draw: Draw): void {
  const earlier = draw.dice.any(stage.session.steps.filter((step) => step.verb === "fetch"));
  const client = stage.client();
  if (earlier === undefined || client === undefined) return;
  const { in: _in, as: _as, settle: _settle, ...same } = earlier;
  const options = draw.dice.chance(0.5) ? {} : requestOptions(draw, client.origin.serialized);
  perform(
    stage,
    draw,
    client,
    draw.dice.chance(0.7) ? { ...same, ...options } : { verb: "fetch", url: same.url, ...options },
  );
}

const elements = ["img", "script", "stylesheet", "prefetch", "compression-dictionary"] as const;
const loadable = destinations.filter((name) => !["document", "frame", "iframe"].includes(name));

function load(stage: Stage, draw: Draw): void {
  const { dice, web, mix } = draw;
  const document = stage.document();
  if (document === undefined) return;
  const preloaded = dice.any([...(document.preloads?.keys() ?? [])])?.split(" ")[0];
  const step: Step<"load"> = {
    verb: "load",
    url: preloaded ?? web.subresourceUrl(document.origin.serialized),
  };
  const element = dice.lean(elements);
  // A script or a style sheet that has text needs a DOM.
  const mayHaveText = mix.has("rules-header") || step.url.startsWith("data:");
  if (draw.uses("destinations", 0.5)) step.destination = dice.pick(loadable);
  else if (element !== "img" && !mayHaveText) step.element = element;
  if (draw.chance(0.3)) step.crossOrigin = dice.lean(["anonymous", "use-credentials", ""]);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = dice.pick(referrerPolicies);
  if (draw.uses("integrity", 0.4)) step.integrity = dice.lean(integrityValues);
  stage.actIn(document.environment, step);
}

/** A request for what a document has preloaded for `fetch()`. */
function claimPreload(stage: Stage, { dice, mix }: Draw): void {
  const entries = stage.documents.flatMap(({ preloads }) => [...(preloads?.values() ?? [])]);
  const request = dice.any(entries.filter(({ request }) => request.destination === ""))?.request;
  if (!request?.client) return;
  const url = request.urlList[0].href;
  if (mix.has("fetchLater") && dice.chance(0.6)) stage.actIn(request.client, { verb: "fetchLater", url });
  else stage.actIn(request.client, { verb: "fetch", url, ...(mix.has("keepalive") && { keepalive: true }) });
}

const callbacks: FetchCallback[] = [
  "requestBodyChunk",
  "requestEndOfBody",
  "response",
  "responseEndOfBody",
  "consumeBody",
];

function bareFetch(stage: Stage, draw: Draw): void {
  const { dice, web } = draw;
  const client = stage.client();
  if (client === undefined) return;
  const near = client.origin.serialized;
  // No guard stands before a bare fetch, so it gets no headers that could pass for the browser's own.
  const { headers: _headers, referrer: _referrer, ...options } = requestOptions(draw, near);
  const step: Step<"bareFetch"> = { verb: "bareFetch", url: web.url(near), ...options };
  if (dice.chance(0.5)) step.mode ??= dice.lean(["cors", "navigate"]);
  if (step.mode === "navigate") Object.assign(step, { destination: "document", redirect: "manual" });
  else if (draw.uses("destinations", 0.5)) step.destination = dice.pick(loadable);
  if (dice.chance(0.4)) step.callbacks = callbacks.filter(() => dice.chance(0.5));
  if (dice.chance(0.3)) step.parallelQueue = true;
  if (dice.chance(0.4)) step.initiatorType = "other";
  stage.make(client, "bare", step);
}

/** Only what the spec allows of the controller as it is now. */
function control(stage: Stage, { dice }: Draw): void {
  const name = stage.named("bareFetch");
  const controller = name === undefined ? null : stage.session.names.lookUp(name, ["fetch"])?.controller;
  if (name === undefined || !controller) return;
  const made = stage.session.steps.find(
    (step): step is Step<"bareFetch"> => step.verb === "bareFetch" && step.as === name,
  );
  const reportsItself = made?.initiatorType !== undefined && !made.parallelQueue;
  const operations: ControllerOperation[] = ["abort", "terminate"];
  if (controller.reportTimingSteps && !reportsItself) operations.push("reportTiming");
  if (controller.fullTimingInfo) operations.push("extractFullTimingInfo");
  if (controller.nextManualRedirectSteps) operations.push("nextManualRedirect");
  stage.act({ verb: "control", name, operation: dice.pick(operations) });
}

function abort(stage: Stage): void {
  const name = stage.named("fetch", "fetchLater");
  if (name !== undefined) stage.act({ verb: "abort", name });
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
