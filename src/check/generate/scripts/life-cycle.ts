import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import { literal, type Script } from "./script.ts";

const events = ["pagehide", "visibilitychange", "beforeunload", "unload", "freeze", "resume", "pageshow"];

function xhr(url: string, isAsync: boolean): string {
  return `const x = new XMLHttpRequest(); x.open("POST", ${url}, ${isAsync}); x.send("a")`;
}

/** A synchronous request whose response is held would stop its page for good. */
function action({ dice, web, mix }: Draw, { origin }: Document): string {
  const url = literal(web.url(origin.serialized));
  return dice.pick([
    `navigator.sendBeacon(${url}, "a")`,
    `fetch(${url}, { keepalive: true, mode: "no-cors" }).catch(() => {})`,
    `fetch(${url}, { mode: "no-cors" }).catch(() => {})`,
    xhr(url, true),
    xhr(url, mix.has("holds")),
    `new Image().src = ${url}`,
    `fetchLater(${url})`,
    dice.pick(['document.cookie = "left=1"', 'new BroadcastChannel("tabs").postMessage(1)']),
  ]);
}

/** A listener that acts as its page is hidden, left, frozen or shown again: at once, or a moment later. */
export const listenForLifeCycle: Script = (draw, document) => {
  const { dice } = draw;
  const act = `() => { try { ${action(draw, document)} } catch {} }`;
  const listener = dice.lean([
    act,
    act,
    `() => void Promise.resolve().then(${act})`,
    `() => void setTimeout(${act})`,
  ]);
  const channel = dice.chance(0.1) ? 'self.channel = new BroadcastChannel("tabs"); ' : "";
  return `${channel}addEventListener(${literal(dice.lean(events))}, ${listener}, true)`;
};
