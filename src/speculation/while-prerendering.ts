import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { Request } from "../fetch/request.ts";
import { tokenItem } from "../infra/structured-fields.ts";
import type { Document } from "../navigables/records.ts";
import { isPrerendering } from "./records.ts";

runWhenNotPrerendering.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#document-post-prerendering-activation-steps-list";
export function runWhenNotPrerendering(_ua: Agent, document: Document, steps: () => void): void {
  if (isPrerendering(document)) (document.postPrerenderingActivationStepsList ??= []).push(steps);
  else steps();
}

function isInPrerender(environment: Environment | null): boolean {
  if (environment === null) return false;
  return environment.document === null
    ? isInPrerender(environment.parent)
    : isPrerendering(environment.document);
}

/** For everything but a record's own fetch, whose hops are labelled as they are prepared. */
appendPurposeHeader.spec = "https://wicg.github.io/nav-speculation/prerendering.html#interaction-with-fetch";
export function appendPurposeHeader(ua: Agent, httpRequest: Request): void {
  const { initiator, source, reservedClient, client } = httpRequest;
  if (source === "speculation") return;
  if (initiator === "prefetch") httpRequest.headerList.set("Sec-Purpose", "prefetch");
  // 1: a worker goes by its owner, and a navigation by the tab that it is in
  else if (
    reservedClient === null ? isInPrerender(client) : reservedClient.navigable.tab.prerender !== null
  ) {
    const purpose = tokenItem("prefetch"); // 1.1
    const [, parameters] = purpose;
    parameters.set("prerender", true); // 1.2
    ua.setStructuredFieldValue("Sec-Purpose", [purpose], httpRequest.headerList); // 1.3
  }
}

// https://wicg.github.io/nav-speculation/prerendering.html#interaction-with-workers "The worker's lifetime patch" left out: a worker's script does not start until activation, so none has to be suspended
// https://wicg.github.io/nav-speculation/prerendering.html#client-hint-cache "update the client hints set from cache patch" left out: a prerendering page's requests carry the hints of its own response, which it keeps itself
// https://wicg.github.io/nav-speculation/prerendering.html#delay-while-prerendering "DelayWhilePrerendering method steps" left out: no method that has the attribute is modelled
// https://wicg.github.io/nav-speculation/prerendering.html#delaywhileprerendering left out: no method that has the attribute is modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-geolocation "Geolocation getCurrentPosition patch" left out: geolocation is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#post-prerendering-activation-geolocation-watch-process-id left out: geolocation is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-geolocation "Geolocation clearWatch patch" left out: geolocation is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-serial "Serial getPorts patch" left out: serial ports are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-notifications "Notification constructor patch" left out: notifications are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-notifications "Notification permission patch" left out: notifications are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-generic-sensor "Sensor start patch" left out: sensors are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-battery "Navigator getBattery patch" left out: the battery is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-orientation-lock "apply orientation lock patch" left out: the screen's orientation is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-gamepads "getGamepads patch" left out: gamepads are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#patch-gamepads "gamepadconnected post-prerendering" left out: gamepads are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#media-capture-patch "mediacapture device-change path" left out: media devices are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#web-audio-patch left out: Web Audio is not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#custom-scheme-handlers-patch "dom-navigator-registerProtocolHandler patch" left out: protocol handlers are not modelled
// https://wicg.github.io/nav-speculation/prerendering.html#custom-scheme-handlers-patch "dom-navigator-unregisterprotocolhandler patch" left out: protocol handlers are not modelled
