import { agreesOnExits } from "./agreement.ts";
import { collected, SHOP } from "./sites.ts";

const routes = {
  [`${SHOP}/api/products`]: collected([{ id: 7, name: "Kettle" }]),
  [`${SHOP}/api/events`]: {},
};
const steps = [{ click: "#open" }, { wait: 1000 }, { click: "#buy" }, { wait: 1000 }];

agreesOnExits("alpine", { routes, steps, sends: ["buy 7", "left 1"] });
agreesOnExits("svelte", { routes, steps, sends: ["shown", "buy 7", "gone", "hidden"] });
agreesOnExits("shoelace", {
  routes,
  steps,
  sends: ["cart.svg", "sl-after-show", "item=kettle", "sl-after-hide"],
});
