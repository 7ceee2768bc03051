const spec = "https://w3c.github.io/ServiceWorker/";
const update = `${spec}#update-algorithm`;
const tryActivate = `${spec}#try-activate-algorithm`;
const handleFetch = `${spec}#on-fetch-request-algorithm`;
const dispatch = `${spec}#create-fetch-event-and-dispatch-algorithm`;
const respondWith = `${spec}#dom-fetchevent-respondwith`;
const lifetime = `${spec}#service-worker-lifetime`;
const httpFetch = "https://fetch.spec.whatwg.org/#concept-http-fetch";
const sync = "https://wicg.github.io/background-sync/spec/#fire-a-sync-event";

export const serviceWorkerReasons = {
  "worker-bad-url": [
    "a service worker's script and scope need HTTP(S) URLs with no escaped slash",
    `${spec}#start-register-algorithm`,
  ],
  "worker-origin": [
    "a service worker's script and scope must be of its page's origin, and that must be secure",
    `${spec}#register-algorithm`,
  ],
  "worker-script-failed": ["a script of the service worker could not be fetched", update],
  "worker-script-type": ["a service worker's script needs a JavaScript MIME type", update],
  "worker-scope": [
    "the scope is above the script's folder, and Service-Worker-Allowed does not permit it",
    `${spec}#path-restriction`,
  ],
  "worker-script-threw": ["the service worker's script did not run to its end", update],
  "worker-unchanged": ["the service worker's scripts are the same as before, byte for byte", update],
  "worker-registered-already": [
    "that script is registered for the scope already",
    `${spec}#register-algorithm`,
  ],
  "worker-import-too-late": [
    "a service worker that has been installed can import only the scripts that it imported before",
    `${spec}#importscripts`,
  ],
  "worker-state": ["the service worker is not in a state that allows the call", `${spec}#dfn-state`],
  "worker-promise-rejected": [
    "a promise that was given to waitUntil() was rejected",
    `${spec}#dom-extendableevent-waituntil`,
  ],
  "worker-has-clients": ["the active service worker still controls a page or a worker", tryActivate],
  "worker-busy": ["the active service worker has not finished with its events", tryActivate],
  "worker-replaced": ["a newer service worker has taken its place", `${spec}#activation-algorithm`],
  "worker-unregistered": ["the service worker has been unregistered", `${spec}#unregister-algorithm`],
  "worker-cleared": [
    'Clear-Site-Data "storage" removed the service worker',
    "https://w3c.github.io/webappsec-clear-site-data/#clear-dom",
  ],
  "worker-stops-prefetch": [
    "this browser does not prefetch across sites, or through a redirect, where there is a service worker",
    "https://wicg.github.io/nav-speculation/prefetch.html#service-workers-patches",
  ],
  "worker-idle": ["the service worker has had no event to handle", lifetime],
  "worker-timed-out": ["the service worker took too long over the event", lifetime],
  "worker-stopped": ["the service worker was terminated", `${spec}#terminate-service-worker-algorithm`],
  "worker-out-of-scope": ["the URL is in no service worker's scope", handleFetch],
  "worker-not-active": ["the registration has no active service worker yet", handleFetch],
  "worker-not-controlling": [
    "the page began without the service worker, which has not claimed it",
    `${spec}#control-and-use`,
  ],
  "worker-bypassed": ["such a request never goes to a service worker", handleFetch],
  "worker-no-listener": [
    "the service worker added no listener for the event when its script first ran",
    `${spec}#should-skip-event-algorithm`,
  ],
  "worker-routed": [
    "a static route of the service worker sent it to the network, or to a cache that lacks it",
    handleFetch,
  ],
  "worker-fell-through": ["no listener of the service worker called respondWith()", dispatch],
  "worker-canceled": ["the service worker canceled the fetch event, and gave no response", dispatch],
  "worker-used-body": ["the service worker used up the request's stream, and gave no response", dispatch],
  "worker-rejected": ["the promise that the service worker gave to respondWith() was rejected", respondWith],
  "worker-no-response": ["the service worker gave respondWith() no response that can be used", respondWith],
  "worker-body-broken": ["the body that the service worker gave broke off", respondWith],
  "worker-response-type": [
    "the request cannot take a response of the type that the service worker gave",
    httpFetch,
  ],
  "worker-response-redirected": [
    "the service worker gave a response that has followed a redirect, to a request that does not follow them",
    httpFetch,
  ],
  "bfcache-service-worker": [
    "the page's service worker changed while it was in the back/forward cache",
    `${spec}#control-and-use`,
  ],
  "sync-offline": ["the browser is offline", sync],
  "sync-last-chance": ["that was the sync's last attempt", sync],
  "sync-no-window": [
    "a sync can be registered only while a tab of the origin is open",
    "https://wicg.github.io/background-sync/spec/#dom-syncmanager-register",
  ],
} as const;
