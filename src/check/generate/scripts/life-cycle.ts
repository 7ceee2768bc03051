import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { Stage } from "../stage.ts";
import { literal, type Script } from "./script.ts";

const events = ["pagehide", "visibilitychange", "beforeunload", "unload", "freeze", "resume", "pageshow"];

function xhr(url: string, isAsync: boolean): string {
  return `const x = new XMLHttpRequest(); x.open("POST", ${url}, ${isAsync}); x.send("a")`;
}

/** A URL of its own, so that it does not race with the next page for a route's turn. */
function endpoint({ dice, web, mix }: Draw, { origin }: Document, stage: Stage, mayWait: boolean): string {
  const url = `${web.origin(origin.serialized)}/${stage.newName("sent")}`;
  const headers = { "Access-Control-Allow-Origin": "*" };
  const isRedirected = mix.has("redirects") && dice.chance(0.3);
  const hold = mayWait && mix.has("holds") && dice.chance(0.4);
  stage.servers.plan(
    url,
    {
      ...(isRedirected ? { status: 307, headers: { ...headers, Location: `${url}/on` } } : { headers }),
      ...(hold && { hold }),
    },
    "always",
  );
  if (isRedirected) stage.servers.plan(`${url}/on`, { headers }, "always");
  return literal(url);
}

/** A synchronous request whose response is held would stop its page for good. */
function action(draw: Draw, document: Document, stage: Stage): string {
  const { dice } = draw;
  if (dice.chance(0.12))
    return dice.pick(['document.cookie = "left=1"', 'new BroadcastChannel("tabs").postMessage(1)']);
  if (dice.chance(1 / 7)) return xhr(endpoint(draw, document, stage, false), false);
  const url = endpoint(draw, document, stage, true);
  return dice.pick([
    `navigator.sendBeacon(${url}, "a")`,
    `fetch(${url}, { keepalive: true, mode: "no-cors" }).catch(() => {})`,
    `fetch(${url}, { mode: "no-cors" }).catch(() => {})`,
    xhr(url, true),
    `new Image().src = ${url}`,
    `fetchLater(${url})`,
  ]);
}

/** A listener that acts as its page is hidden, left, frozen or shown again: at once, or a moment later. */
export const listenForLifeCycle: Script = (draw, document, stage) => {
  const { dice } = draw;
  const act = `() => { try { ${action(draw, document, stage)} } catch {} }`;
  const listener = dice.lean([
    act,
    act,
    `() => void Promise.resolve().then(${act})`,
    `() => void setTimeout(${act})`,
  ]);
  const channel = dice.chance(0.1) ? 'self.channel = new BroadcastChannel("tabs"); ' : "";
  return `${channel}addEventListener(${literal(dice.lean(events))}, ${listener}, true)`;
};
