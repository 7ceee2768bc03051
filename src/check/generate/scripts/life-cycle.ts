import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { RunningBrowser } from "../running-browser.ts";
import { literal, type Script } from "./script.ts";

const events = ["pagehide", "visibilitychange", "beforeunload", "unload", "freeze", "resume", "pageshow"];

function xhr(url: string, isAsync: boolean): string {
  return `const x = new XMLHttpRequest(); x.open("POST", ${url}, ${isAsync}); x.send("a")`;
}

/** A URL of its own, so that it does not race with the next page for a route's turn. */
function endpoint(
  { random, web, mix }: Draw,
  { origin }: Document,
  browser: RunningBrowser,
  mayWait: boolean,
): string {
  const url = `${web.origin(origin.serialized)}/${browser.newName("sent")}`;
  const headers = { "Access-Control-Allow-Origin": "*" };
  const isRedirected = mix.has("redirects") && random.chance(0.3);
  const hold = mayWait && mix.has("holds") && random.chance(0.4);
  browser.servers.plan(
    url,
    {
      ...(isRedirected ? { status: 307, headers: { ...headers, Location: `${url}/on` } } : { headers }),
      ...(hold && { hold }),
    },
    "always",
  );
  if (isRedirected) browser.servers.plan(`${url}/on`, { headers }, "always");
  return literal(url);
}

/** A synchronous request whose response is held would stop its page for good. */
function action(draw: Draw, document: Document, browser: RunningBrowser): string {
  const { random } = draw;
  if (random.chance(0.12))
    return random.pick(['document.cookie = "left=1"', 'new BroadcastChannel("tabs").postMessage(1)']);
  if (random.chance(1 / 7)) return xhr(endpoint(draw, document, browser, false), false);
  const url = endpoint(draw, document, browser, true);
  return random.pick([
    `navigator.sendBeacon(${url}, "a")`,
    `fetch(${url}, { keepalive: true, mode: "no-cors" }).catch(() => {})`,
    `fetch(${url}, { mode: "no-cors" }).catch(() => {})`,
    xhr(url, true),
    `new Image().src = ${url}`,
    `fetchLater(${url})`,
  ]);
}

/** A listener that acts as its page is hidden, left, frozen or shown again: at once, or a moment later. */
export const listenForLifeCycle: Script = (draw, document, browser) => {
  const { random } = draw;
  const act = `() => { try { ${action(draw, document, browser)} } catch {} }`;
  const listener = random.lean([
    act,
    act,
    `() => void Promise.resolve().then(${act})`,
    `() => void setTimeout(${act})`,
  ]);
  const channel = random.chance(0.1) ? 'self.channel = new BroadcastChannel("tabs"); ' : "";
  return `${channel}addEventListener(${literal(random.lean(events))}, ${listener}, true)`;
};
