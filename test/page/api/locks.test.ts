import { it } from "vitest";
import { gives, js, play } from "../play.ts";

const holdForEver = `new Promise((done) => navigator.locks.request("a", () => new Promise(() => done())))`;
const isFree = `navigator.locks.request("a", { ifAvailable: true }, Boolean)`;

gives(
  "shared locks are held together, and requests are granted in order",
  `const order = [];
   const take = (id, mode) => navigator.locks.request("a", { mode }, async () => { order.push(id); await sleep(0); order.push(-id); return id });
   return [await Promise.all([take(1, "shared"), take(2, "shared"), take(3), take(4, "shared")]), order]`,
  [
    [1, 2, 3, 4],
    [1, 2, -1, -2, 3, -3, 4, -4],
  ],
);

gives(
  "a request can be aborted, a lock stolen, and a callback that throws lets go",
  `const { locks } = navigator, controller = new AbortController(), name = ({ name }) => name;
   const held = locks.request("a", () => new Promise(() => {})).catch(name);
   const waiting = locks.request("a", { signal: controller.signal }, () => "ran").catch(name);
   const { held: [{ mode }], pending } = await locks.query();
   controller.abort();
   const thief = await locks.request("a", { steal: true }, () => { throw new RangeError() }).catch(name);
   return [mode, pending.length, await waiting, await held, thief, await ${isFree}, await locks.request("-a", () => {}).catch(name)]`,
  ["exclusive", 1, "AbortError", "AbortError", "RangeError", true, "NotSupportedError"],
);

it("tabs of one storage key share their locks, until the holder is closed", () =>
  play({
    steps: [
      { open: "https://a.example/", as: "holder" },
      { eval: holdForEver },
      { open: "https://b.example/" },
      { iframe: "https://a.example/", as: "partitioned" },
      { eval: isFree, in: "partitioned", returns: true },
      { open: "https://a.example/", as: "other" },
      { eval: isFree, in: "other", returns: false },
      { close: "holder" },
      { eval: isFree, in: "other", returns: true },
    ],
  }));

it("a page whose worker holds a lock stays out of the back/forward cache", () =>
  play({
    routes: { "/": "<script>new Worker('/w.js')</script>", "/w.js": js(holdForEver) },
    steps: [
      { open: "https://a.example/" },
      { goto: "https://a.example/next" },
      { eval: isFree, returns: true },
      { back: "tab" },
      { expect: { document: "tab", source: "cache" } },
    ],
  }));

it("an insecure page has no locks", () =>
  play({ steps: [{ open: "http://a.example/" }, { eval: `"locks" in navigator`, returns: false }] }));
