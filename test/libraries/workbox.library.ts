import { test } from "vitest";
import { passes } from "../support/scenario.ts";
import { agreesOnExits } from "./agreement.ts";
import { buildSite, SHOP } from "./sites.ts";

const read = (url, returns) => ({ eval: `fetch("${url}").then((response) => response.text())`, returns });
const title = (returns) => ({ eval: "document.title", returns });

// The driver cannot take the browser offline, only have its server refuse. So routes that fail stand in for that.
agreesOnExits("workbox", {
  routes: {
    [`${SHOP}/api/orders`]: [{ fail: true }, { status: 204 }],
    [`${SHOP}/orders`]: { fail: true },
    [`${SHOP}/api/stock/*`]: [{ body: "3" }, { body: "2" }],
  },
  steps: [
    { wait: 2000 },
    read("/api/stock/kettle", "3"),
    { wait: 500 },
    read("/api/stock/kettle", "3"),
    { click: "#buy" },
    { wait: 2000 },
    read("/prices.json", '{ "kettle": 30 }\n'),
    { goto: `${SHOP}/orders` },
    { wait: 500 },
    title("Offline"),
    { wait: 5000 },
  ],
  sends: ["/offline.html", "/prices.json", "/api/orders kettle"],
  linger: 4000,
});

test.each(["living", "chromium"])(
  "under %s, Workbox sends a queued order once it is online, with no tab open",
  async (spec) => {
    const orders = (count) => ({ expect: { request: `${SHOP}/api/orders`, count } });
    const steps = [
      { open: `${SHOP}/` },
      { wait: 1000 },
      "offline",
      { click: "#buy" },
      title("Queued"),
      { close: "tab" },
    ];
    const routes = {
      [`${SHOP}/*`]: { dir: await buildSite("workbox") },
      [`${SHOP}/api/orders`]: { status: 204 },
    };
    await passes(
      JSON.stringify({
        routes,
        steps: [...steps, { wait: "1h" }, orders(0), "online", { wait: 100 }, orders(1)],
      }),
      spec,
    );
  },
);
