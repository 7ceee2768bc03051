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

it.each(["messageId: crypto.randomUUID()", "messageId: crypto.randomUUID(), timestamp: Date.now()"])(
  "notes an event that the next visit sends again from storage, stamped anew with %s",
  async (stamp) => {
    const result = await exitsOf(
      `const flush = () => localStorage.order && navigator.sendBeacon("/log", JSON.stringify({ event: "order", ${stamp} }));
      const empty = () => flush() && localStorage.clear();
      empty();
      setTimeout(empty, 3000);
      onpagehide = flush;`,
      { steps: [{ eval: "localStorage.order = 1" }], exit: "close", network: "instant" },
    );
    expect(result.exits[0].requests).toMatchObject([
      { count: 1, repeats: 1, why: { reason: "reported-anew" } },
    ]);
  },
);

it("says that a form is cut off when the tab closes before it arrives", async () => {
  const markup = `<form action="/order" method="post"><input name="sku" value="kettle"><button></button></form>`;
  const result = await exitsOf("", { markup, steps: [{ click: "button" }], exit: "close", network: "slow" });
  expect(mishaps(result, "slow")).toEqual({ close: "lost 0 cut-off-by-leaving" });
});
