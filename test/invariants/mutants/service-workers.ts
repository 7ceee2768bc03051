import { mutant, routes, without } from "./mutant.ts";

const serving = (...versions) =>
  routes({
    "https://a.example/sw.js": versions.map((serviceWorker) => ({ body: { serviceWorker } })),
    "https://a.example/held": { hold: true },
  });
const answers = serving({ fetch: "answer", claim: true });

export default [
  mutant(
    "worker-stays-in-scope",
    "went to the service worker",
    (base) => ({
      fetch(ua, request, callbacks) {
        if (request.source === "deferred") request.serviceWorkersMode = "all";
        return base.fetch(ua, request, callbacks);
      },
    }),
    "register: /sw.js\nfetchLater: /later, activateAfter: 0",
    answers,
  ),
  mutant(
    "worker-stays-in-scope",
    "of another origin or partition",
    () => ({ storageKey: (_ua, { origin }) => ({ key: origin.key, hasStorage: true }) }),
    "register: /sw.js\nopen: https://b.example/\niframe: https://a.example/",
    serving({}),
  ),
  mutant(
    "worker-events-in-order",
    "two active workers",
    without("discardServiceWorker"),
    "register: /sw.js\nupdate: /",
    serving({}, { version: 2 }),
  ),
  mutant(
    "worker-events-in-order",
    "got the fetch event while it was installing",
    (base) => ({
      *fireInstallEvent(ua, worker, forceBypassCache) {
        const { request } = ua.constructRequest(worker.registration.environment, "/a", {});
        yield* ua.runWorkerAndDispatch(ua.createExtendableEvent(worker, { type: "fetch", request }));
        return yield* base.fireInstallEvent(ua, worker, forceBypassCache);
      },
    }),
    "register: /sw.js",
    serving({ fetch: "fall-through" }),
  ),
  mutant(
    "answered-request-stays",
    "though a service worker had taken it",
    (base) => ({
      *handleFetch(ua, request, controller) {
        yield* base.handleFetch(ua, request, controller);
        return null;
      },
    }),
    "register: /sw.js\nfetch: /a",
    answers,
  ),
];
