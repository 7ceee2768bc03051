import type { Environment } from "../../../agent/environment.ts";
import { parseUrl } from "../../../infra/url.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Step } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import { requestOptions, spoil } from "../request-options.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

/** What a plain POST is charged beyond its URL and body: the default referrer and the implied Content-Type. */
const POST_OVERHEAD = "about:client".length + "Content-Type".length + "text/plain;charset=UTF-8".length;

const LARGEST_BODY = 4 * 1024 * 1024;

/** A size that just fills the room, or takes about half of it, or hardly any. */
function sizeFor({ random }: Draw, room: number): number {
  const bytes = random.pick([room, room, room / 2, room * 0.6, 2048, 1]);
  return random.around(Math.min(Math.floor(bytes) || 0, LARGEST_BODY));
}

export function keepaliveSize({ ua }: RunningBrowser, draw: Draw, { fetchGroup }: Environment): number {
  let room = ua.constants.keepaliveQuota;
  for (const { request } of fetchGroup.fetchRecords) if (request.keepalive) room -= request.body?.length ?? 0;
  return sizeFor(draw, room);
}

function deferredRoom({ ua }: RunningBrowser, document: Document, url: string): number {
  return (
    ua.availableDeferredFetchQuota(document, parseUrl(url)?.origin ?? document.origin) -
    url.length -
    POST_OVERHEAD
  );
}

function sendBeacon(browser: RunningBrowser, draw: Draw): void {
  const client = browser.document()?.environment;
  if (client === undefined) return;
  const step: Step<"sendBeacon"> = {
    verb: "sendBeacon",
    url: draw.web.subresourceUrl(client.origin.serialized),
  };
  if (draw.random.chance(0.8)) step.body = { bytes: keepaliveSize(browser, draw, client) };
  else if (draw.uses("bodies", 0.5)) step.body = { base64: "AAE=" };
  browser.actIn(client, step);
}

function fetchLater(browser: RunningBrowser, draw: Draw, document = browser.document(0.15)): void {
  const { random, web } = draw;
  if (document === undefined) return;
  const near = document.origin.serialized;
  const url = web.subresourceUrl(near);
  const step: Step<"fetchLater"> = { verb: "fetchLater", url, ...requestOptions(draw, near) };
  if (random.chance(0.65))
    Object.assign(step, {
      method: "POST",
      body: { bytes: sizeFor(draw, deferredRoom(browser, document, url)) },
    });
  if (random.chance(0.25)) step.activateAfter = random.lean([1000, 0, 10, 60_000]);
  if (draw.uses("bad-arguments", 0.1)) step.activateAfter = -1;
  spoil(step, draw);
  if (draw.mix.has("abort")) browser.make(document.environment, "later", step);
  else browser.actIn(document.environment, step);
}

/** Full requests to one origin after another, until the document's whole pool is about spent. */
function drainPool(browser: RunningBrowser, { random, mix }: Draw): void {
  const document = browser.document(0.8);
  if (document === undefined || !mix.has("fetchLater") || random.chance(0.5)) return;
  for (let host = random.between(7, 11); host > 0 && document.state === "active"; host--) {
    const url = `https://log${host}.example/`;
    const bytes = Math.min(deferredRoom(browser, document, url), LARGEST_BODY);
    if (!(bytes >= 0)) return;
    browser.actIn(document.environment, {
      verb: "fetchLater",
      url,
      method: "POST",
      body: { bytes: Math.floor(bytes) },
    });
  }
}

/** A frame is given quota and uses it. Then its parent may send it somewhere that never gives a document. */
function delegate(browser: RunningBrowser, draw: Draw): void {
  const { random, web, mix } = draw;
  const parent = browser.document(0.9);
  if (parent === undefined || !mix.has("iframe") || !mix.has("fetchLater")) return;
  const [origin, name] = [random.lean(["https://b.example", web.origin()]), browser.newName("frame")];
  const allow = random.lean([`deferred-fetch ${origin}`, "deferred-fetch"]);
  browser.actIn(parent.environment, { verb: "iframe", url: `${origin}/`, as: name, allow });
  const frame = () => browser.documents.find(({ navigable }) => navigable.name === name);
  if (frame()) fetchLater(browser, draw, frame());
  if (!frame() || random.chance(0.25)) return;
  const url = `${random.lean(["https://c.example", web.origin()])}/nothing`;
  browser.servers.plan(url, random.pick([{ status: 204 }, { hold: true }]));
  browser.act({ verb: "navigate", url, by: "parent", in: name });
}

export const quotaMoves: readonly Move[] = [
  { feature: "allow", weight: 2, play: delegate },
  { feature: "sendBeacon", weight: 4, play: sendBeacon },
  { feature: "fetchLater", weight: 6, play: fetchLater },
  { feature: "crowds", weight: 1, play: drainPool },
];
