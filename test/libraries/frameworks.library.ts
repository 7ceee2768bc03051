import { agreesOnExits } from "./agreement.ts";
import { collected, SHOP } from "./sites.ts";

const buy = [{ click: "#buy" }, { wait: 500 }];
const html = (body) => ({ body, headers: { "Content-Type": "text/html" } });

for (const name of ["react", "vue"]) {
  agreesOnExits(name, {
    routes: { [`${SHOP}/api/products`]: collected([{ id: 7, name: "Kettle" }]), [`${SHOP}/api/events`]: {} },
    steps: [{ click: "a" }, { wait: 500 }, ...buy],
    sends: ["buy 7", "hidden 7"],
  });
}

agreesOnExits("htmx", {
  routes: {
    [`${SHOP}/parts/offers`]: html('<p hx-get="/parts/stock" hx-trigger="load delay:100ms">Two for one</p>'),
    [`${SHOP}/parts/*`]: html("<p>One</p>"),
  },
  steps: buy,
  sends: ["/parts/stock", "item=kettle"],
});

agreesOnExits("turbo", {
  routes: {
    [`${SHOP}/parts/offers`]: html('<turbo-frame id="offers">Two for one</turbo-frame>'),
    [`${SHOP}/basket`]: html(
      '<title>Basket</title><form method="post" action="/orders"><button id="buy" name="item" value="kettle">Buy</button></form>',
    ),
    [`${SHOP}/orders`]: { status: 303, headers: { Location: "/thanks" } },
    [`${SHOP}/thanks`]: html("<title>Thanks</title><p>Thanks"),
  },
  steps: [{ click: "#basket" }, { wait: 500 }, ...buy],
  sends: ["/parts/offers", "item=kettle", "/thanks"],
});
