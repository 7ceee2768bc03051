import { expect, test } from "vitest";
import { runScenario } from "../../src/index.ts";

async function ledgerWith(fetch, steps, routes = {}) {
  const { ledger } = await runScenario({
    routes: { "https://a.example/sw.js": { body: { serviceWorker: { fetch, claim: true } } }, ...routes },
    steps: [{ open: "https://a.example/" }, { register: "/sw.js" }, ...steps],
  });
  return ledger.map(({ kind, fate, why }) => [kind, fate, why.reason ?? why.text]);
}

const beacon = { sendBeacon: "/log", body: "a" };

test("a beacon that a service worker sends on is delivered, and is listed once", async () => {
  expect(await ledgerWith("pass-through", [beacon])).toEqual([
    ["beacon", "delivered", "a service worker sent it on: reached the server at 0 ms, which answered 200"],
  ]);
});

test("each of two like beacons has the fate of its own copy", async () => {
  const ledger = await ledgerWith("pass-through", [beacon, "offline", beacon]);
  expect(ledger).toEqual([
    ["beacon", "delivered", expect.any(String)],
    ["beacon", "lost", "offline"],
  ]);
});

test("a beacon is pending while its copy is on its way", async () => {
  const ledger = await ledgerWith("pass-through", [beacon], { "https://a.example/log": { uploadDelay: 50 } });
  expect(ledger).toEqual([["beacon", "pending", expect.stringContaining("on its way to the server")]]);
});

test("a beacon that a service worker answers itself is lost", async () => {
  expect(await ledgerWith("answer", [beacon])).toEqual([["beacon", "lost", "kept-by-worker"]]);
});

test("a beacon that a service worker leaves to the browser has its own fate", async () => {
  expect(await ledgerWith("fall-through", [beacon])).toEqual([
    ["beacon", "delivered", "reached the server at 0 ms, which answered 200"],
  ]);
});
