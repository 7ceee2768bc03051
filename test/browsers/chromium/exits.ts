import { loadScenarioValue } from "../../../src/scenario/load.ts";

const xhr = (isAsync) => `const x = new XMLHttpRequest(); x.open("POST", "/sent", ${isAsync}); x.send("a")`;

const ways = {
  beacon: 'navigator.sendBeacon("/sent", "a")',
  keepalive: 'fetch("/sent", { method: "POST", body: "a", keepalive: true }).catch(() => {})',
  fetch: 'fetch("/sent", { method: "POST", body: "a" }).catch(() => {})',
  xhr: xhr(true),
  sync: xhr(false),
  image: 'new Image().src = "/sent"',
  deferred: 'fetchLater("/sent")',
};

const exits = {
  close: { close: "tab" },
  reload: { reload: "tab" },
  navigate: { navigate: "/next" },
  typed: { goto: "https://x.example/" },
  remove: { remove: "frame" },
};

/** A page that sends one request in one event as it is left. `route` is for that request. */
export function exitScenario({ way, event, exit }, route = {}) {
  const isFramed = exit === "remove";
  const body = `<!doctype html><p><script>addEventListener("${event}", () => { try { ${ways[way]} } catch {} })</script>`;
  return loadScenarioValue({
    routes: {
      [isFramed ? "https://a.example/frame" : "https://a.example/"]: { body },
      "https://a.example/sent": route,
    },
    steps: [
      { open: "https://a.example/" },
      ...(isFramed ? [{ iframe: "/frame", as: "frame" }] : []),
      exits[exit],
      { wait: 100 },
    ],
  });
}

/** Seven ways to send, in four events, for five ways to leave. */
export const cells = Object.keys(exits).flatMap((exit) =>
  ["beforeunload", "visibilitychange", "pagehide", "unload"].flatMap((event) =>
    Object.keys(ways).map((way) => ({ way, event, exit })),
  ),
);

const entersBfcache = ({ event, exit }) => ["navigate", "typed"].includes(exit) && event !== "unload";

/** Whether the request arrives however slow the network is. */
export function survives(cell) {
  const { way, event, exit } = cell;
  if (exit === "remove" && event === "beforeunload") return false;
  if (way === "sync") return entersBfcache(cell) && event !== "beforeunload";
  if (way === "image") return exit !== "remove";
  return !["fetch", "xhr"].includes(way) || entersBfcache(cell);
}

/** Whether it is an ordinary request that is started as its page is destroyed, which a browser may or may not send. */
export function isRace(cell) {
  const { way, event, exit } = cell;
  return (
    ["fetch", "xhr"].includes(way) && !survives(cell) && !(exit === "remove" && event === "beforeunload")
  );
}
