import { it } from "vitest";
import { holds } from "../support/scenario.ts";

it("a worker whose script came from a service worker's cache is controlled by it", () =>
  holds(
    `register: /sw.js
    worker: /worker.js
    fetch: /data, in: worker1
    expect: { request: https://a.example/data, count: 1 }`,
    `routes:
  https://a.example/worker.js: { headers: { Content-Type: text/javascript } }
  https://a.example/sw.js:
    body: { serviceWorker: { fetch: cache-first, precache: [/worker.js, /data], claim: true } }`,
  ));
