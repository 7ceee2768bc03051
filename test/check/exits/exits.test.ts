import { expect, it } from "vitest";
import { exitsOf, mishaps } from "./pages.ts";

it("judges a beacon and a plain fetch from pagehide on every exit and network", async () => {
  const result = await exitsOf(`addEventListener("pagehide", () => {
    navigator.sendBeacon("https://log.example/beacon?t=" + Date.now());
    fetch("https://log.example/plain");
  })`);
  const always = {
    "back-forward": "duplicated 2 sent-on-each-leaving",
    discard: "lost 0 no-last-event",
    crash: "lost 0 no-last-event",
  };
  const [racy, cutOff] = ["racy 1 races-with-exit", "lost 0 cut-off-by-leaving"];
  expect(result.watched.map(({ url }) => url)).toEqual([
    "https://log.example/beacon",
    "https://log.example/plain",
  ]);
  expect(mishaps(result, "instant", 0)).toEqual(always);
  expect(mishaps(result, "slow", 0)).toEqual({ ...always, quit: "lost 0 quit" });
  expect(mishaps(result, "instant", 1)).toEqual({
    ...always,
    close: racy,
    reload: racy,
    offline: racy,
    quit: racy,
  });
  expect(mishaps(result, "slow", 1)).toEqual({
    ...always,
    close: cutOff,
    reload: cutOff,
    offline: cutOff,
    quit: cutOff,
  });
});
