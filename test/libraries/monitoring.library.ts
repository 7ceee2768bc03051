import { agreesOnExits } from "./agreement.ts";
import { collected } from "./sites.ts";

const routes = { "https://log.example/*": collected() };
const steps = [{ click: "#buy" }, { wait: 1000 }];

agreesOnExits("datadog", {
  routes,
  steps,
  eventsIn: (body) =>
    body.split("\n").flatMap((line) => {
      const { type, resource } = JSON.parse(line);
      // Whether a task is long depends on the machine.
      return type === "long_task" ? [] : [type, resource?.type].filter(Boolean).join(" ");
    }),
  sends: ["view", "error", "action"],
});

agreesOnExits("faro", {
  routes,
  steps,
  eventsIn(body) {
    const { events = [], measurements = [] } = JSON.parse(body);
    return [...events.map(({ name }) => name), ...measurements.map(({ values }) => Object.keys(values)[0])];
  },
  sends: ["session_start", "bought"],
});
