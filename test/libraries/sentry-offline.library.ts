import { test } from "vitest";
import { passes } from "../support/scenario.ts";
import { agreesOnExits } from "./agreement.ts";
import { buildSite, SHOP } from "./sites.ts";

const LOG = "https://log.example/*";
const accepted = { headers: { "Access-Control-Allow-Origin": "*" } };

// The first try fails. The page that the reload brings finds the event in IndexedDB, and sends it after five seconds.
agreesOnExits("sentry-offline", {
  routes: { [LOG]: [{ fail: true }, accepted] },
  steps: [{ click: "#buy" }, { wait: 1000 }, { reload: "tab" }, { wait: 7000 }],
  eventsIn: (body) => [body.includes("Sold out") ? "Sold out" : "other"],
  sends: ["Sold out"],
});

test.each([
  ["once the browser is online again", ["online"]],
  ["from the next visit", [{ close: "tab" }, "online", { open: `${SHOP}/` }]],
])("Sentry sends an event that it queued offline, %s", async (_, comingBack) => {
  const events = (count) => ({ expect: { request: LOG, body: { contains: "Sold out" }, count } });
  const routes = { [`${SHOP}/*`]: { dir: await buildSite("sentry-offline") }, [LOG]: accepted };
  const queueing = [{ open: `${SHOP}/` }, "offline", { click: "#buy" }, { wait: 1000 }];
  const steps = [...queueing, ...comingBack, { wait: "1min" }, events(1)];
  await passes(JSON.stringify({ routes, steps }), "chromium");
});
