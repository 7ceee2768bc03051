import { expect, it } from "vitest";
import { uasim } from "../support/uasim.ts";
import { buildSite, SHOP } from "./sites.ts";

/** What becomes of the site's order on an instant network, by exit. The command gets only a URL and a folder. */
async function fatesOfOrder(name) {
  const { stdout } = await uasim("exits", `${SHOP}/`, "--dir", await buildSite(name), "--json");
  const exits = JSON.parse(stdout).exits.filter(({ network }) => network === "instant");
  return Object.fromEntries(
    exits.map(({ exit, requests }) => [exit, requests.find(({ event }) => event === "Order Completed")]),
  );
}

it("uasim exits shows that Segment sends a batch again after Back", async () => {
  expect(await fatesOfOrder("segment-batching")).toMatchObject({
    close: { fate: "delivered", count: 1 },
    link: { fate: "delivered", count: 1 },
    "back-forward": { fate: "duplicated", count: 2, why: { reason: "resent-after-back" } },
  });
});

it("uasim exits shows that Amplitude loses its queue on close, until the next visit", async () => {
  expect(await fatesOfOrder("amplitude")).toMatchObject({
    close: { fate: "lost", count: 0, arrivesOnNextVisit: true, why: { reason: "still-queued" } },
    reload: { fate: "delivered", count: 1 },
    "back-forward": { fate: "delivered", count: 1 },
  });
});
