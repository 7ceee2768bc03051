import { agreesOnExits } from "./agreement.ts";
import { collected } from "./sites.ts";

const routes = { "https://log.example/*": collected() };
const steps = [{ click: "#buy" }, { wait: 500 }];
/** A click has its timing entry only once a frame has been drawn and the page is idle, which takes a busy machine long. */
const timedSteps = [{ click: "#buy" }, { wait: 3000 }];

agreesOnExits("web-vitals", {
  routes,
  steps: timedSteps,
  sends: ["TTFB", "FCP", "LCP", "CLS", "INP"].map((name) => `${name} navigate`),
});

agreesOnExits("sentry", {
  routes,
  steps: [{ wait: 2000 }, ...timedSteps],
  // An envelope is its header, and then a header and a payload for each item.
  eventsIn(body) {
    const [, ...lines] = body.split("\n").map((line) => JSON.parse(line));
    // Whether a frame is long depends on the machine.
    const spans = lines.flatMap(({ items = [] }) =>
      items.map(({ attributes }) => attributes["sentry.op"]?.value),
    );
    return [
      ...lines.flatMap(({ type }, index) => (index % 2 === 0 && type !== "span" ? type : [])),
      ...spans.filter((op) => !op?.startsWith("ui.long")),
    ];
  },
  sends: ["session", "event"],
});

agreesOnExits("snowplow", {
  routes,
  steps,
  eventsIn: (body) => JSON.parse(body).data.map((event) => event.se_ac ?? event.e),
  sends: ["pv", "buy"],
});

agreesOnExits("segment", {
  routes: {
    ...routes,
    "https://cdn.example/v1/projects/key/settings": collected({
      integrations: { "Segment.io": { apiKey: "key", apiHost: "log.example/v1" } },
    }),
  },
  steps,
  eventsIn: (body) => [JSON.parse(body).event ?? JSON.parse(body).type],
  sends: ["page", "Bought"],
});

agreesOnExits("posthog", {
  routes: {
    ...routes,
    "https://log.example/array/key/config": collected({ supportedCompression: ["gzip-js"] }),
  },
  steps,
  eventsIn(body) {
    const sent = JSON.parse(/^[[{]/.test(body) ? body : atob(new URLSearchParams(body).get("data") ?? body));
    return [sent.batch ?? sent].flat().map(({ event }) => event ?? "flags");
  },
  sends: ["$pageview", "bought", "$pageleave"],
});
