import { BackgroundSyncPlugin } from "workbox-background-sync";
import { clientsClaim } from "workbox-core";
import { ExpirationPlugin } from "workbox-expiration";
import { matchPrecache, precacheAndRoute } from "workbox-precaching";
import { registerRoute, setCatchHandler } from "workbox-routing";
import { NetworkOnly, StaleWhileRevalidate } from "workbox-strategies";

clientsClaim();
precacheAndRoute([
  { url: "/offline.html", revision: "1" },
  { url: "/prices.json", revision: "1" },
]);
registerRoute(({ request }) => request.mode === "navigate", new NetworkOnly());
registerRoute(
  ({ url }) => url.pathname.startsWith("/api/stock/"),
  new StaleWhileRevalidate({ cacheName: "stock", plugins: [new ExpirationPlugin({ maxEntries: 1 })] }),
);
registerRoute("/api/orders", new NetworkOnly({ plugins: [new BackgroundSyncPlugin("orders")] }), "POST");
setCatchHandler(({ request }) =>
  request.mode === "navigate" ? matchPrecache("/offline.html") : Response.error(),
);
