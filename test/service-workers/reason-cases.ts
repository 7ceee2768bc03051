const claims = "onactivate = (e) => e.waitUntil(clients.claim());";
const controlled = `sw.register("/sw.js"); await new Promise((done) => (sw.oncontrollerchange = done));`;
const ready = `await sw.register("/sw.js"); const r = await sw.ready;`;
const answering = (listener, call = `fetch("/a")`) => ({
  worker: `${claims} onfetch = (e) => { ${listener} };`,
  page: `${controlled} await ${call}`,
});
const failingSync = {
  worker: "onsync = (e) => e.waitUntil(Promise.reject())",
  page: `${ready} r.sync.register("t")`,
};

/**
 * Each has the script of `/sw.js`, and of its next version, and a page's script in which `sw` is its container.
 * `/moved` redirects. `steps` follow the page's script.
 */
export const serviceWorkerCases = {
  "worker-stops-prefetch": {
    spec: "chromium",
    page: ready,
    steps: [{ rules: { prefetch: [{ urls: ["/moved"] }] } }],
  },
  "worker-bad-url": { page: `sw.register("/a%2fb.js")` },
  "worker-origin": { page: `sw.register("https://x.example/sw.js")` },
  "worker-script-failed": { page: `sw.register("/moved")` },
  "worker-script-type": { page: `sw.register("/page")` },
  "worker-scope": { page: `sw.register("/in/sw.js", { scope: "/" })` },
  "worker-script-threw": { worker: "nonsense", page: ready },
  "worker-unchanged": { page: `${ready} r.update()` },
  "worker-registered-already": { page: `${ready} sw.register("/sw.js")` },
  "worker-import-too-late": { worker: `onactivate = () => importScripts("/late.js")`, page: ready },
  "worker-state": { page: `${ready} await r.unregister(); r.update()` },
  "worker-promise-rejected": { worker: "oninstall = (e) => e.waitUntil(Promise.reject())", page: ready },
  "worker-has-clients": { worker: claims, next: "2", page: `${controlled} (await sw.ready).update()` },
  "worker-busy": {
    worker: "onmessage = (e) => e.waitUntil(new Promise(() => {}))",
    next: "2",
    page: `${ready} r.active.postMessage(0); r.update()`,
  },
  "worker-replaced": { next: "2", page: `${ready} r.update()` },
  "worker-unregistered": { page: `${ready} r.unregister()` },
  "worker-cleared": { page: `${ready} fetch("/clear")` },
  "worker-idle": { page: ready },
  "worker-timed-out": answering("e.respondWith(new Promise(() => {}))"),
  "worker-stopped": {
    page: `${ready} const w = r.active; await r.unregister(); setTimeout(() => w.postMessage(0), 10)`,
  },
  "worker-out-of-scope": { page: `await sw.register("/in/sw.js"); location = "/a"` },
  "worker-not-active": {
    worker: "oninstall = (e) => e.waitUntil(new Promise(() => {}))",
    page: `await sw.register("/sw.js"); location = "/a"`,
  },
  "worker-not-controlling": { page: `${ready} fetch("/a")` },
  "worker-bypassed": answering("", `fetchLater("/a", { activateAfter: 0 })`),
  "worker-no-listener": { worker: claims, page: `${controlled} fetch("/a")` },
  "worker-routed": {
    worker: `${claims} oninstall = (e) => e.addRoutes({ condition: { urlPattern: "/a" }, source: "network" });`,
    page: `${controlled} fetch("/a")`,
  },
  "worker-fell-through": answering("0"),
  "worker-canceled": answering("e.preventDefault()"),
  "worker-used-body": answering(
    "e.request.text()",
    `fetch("/a", { method: "POST", body: new Blob(["a"]).stream(), duplex: "half" })`,
  ),
  "worker-rejected": answering("e.respondWith(Promise.reject(new Error()))"),
  "worker-no-response": answering("e.respondWith(undefined)"),
  "worker-body-broken": answering(
    "e.respondWith(new Response(new ReadableStream({ start: (c) => setTimeout(() => c.error(), 5) })))",
  ),
  "worker-response-type": answering(`e.respondWith(fetch("https://x.example/", { mode: "no-cors" }))`),
  "worker-response-redirected": answering(
    `e.respondWith(fetch("/moved"))`,
    `fetch("/a", { redirect: "error" })`,
  ),
  "bfcache-service-worker": {
    worker: "onmessage = () => clients.claim()",
    page: `${ready} location = "/a"`,
    steps: [{ eval: "navigator.serviceWorker.controller.postMessage(0)" }],
  },
  "sync-offline": { ...failingSync, steps: ["offline"] },
  "sync-last-chance": failingSync,
  "sync-no-window": {
    worker: `onactivate = () => setTimeout(() => registration.sync.register("t"), 1000)`,
    page: ready,
    steps: [{ close: "tab" }],
  },
};
