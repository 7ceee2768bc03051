// What a service worker can do with its clients. The caller makes each promise.
import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { present, WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import type { Steps } from "../agent/threads.ts";
import { matchesAboutBlank, parseUrl } from "../infra/url.ts";
import { isOngoing } from "../navigables/navigation-record.ts";
import { type Navigable, topLevelDocument } from "../navigables/records.ts";
import { clientIdOf, clientsOf, queueNotice, queueTask, scopeUrlOf } from "./environments.ts";
import { invalidState } from "./notes.ts";
import type { ClientType, ClientView, FrameType } from "./program.ts";
import { type ServiceWorker, stateOf, viewOfWorker } from "./records.ts";

/** A promise dies with the run of the worker that made it. */
function settleIn(ua: Agent, serviceWorker: ServiceWorker): (steps: () => void) => void {
  const { environment } = present(serviceWorker.global);
  return (steps) => queueTask(ua, environment, steps);
}

/** The clients that a worker can find. A page in the back/forward cache is not among them. */
function liveClients(ua: Agent, { registration }: ServiceWorker): Environment[] {
  return clientsOf(ua, registration.storageKey).filter(
    (client) => client.activity === "running" && ua.isServiceWorkerClient(client),
  );
}

/** Whether a worker can list it and claim it. */
isServiceWorkerClient.spec = "https://w3c.github.io/ServiceWorker/#dfn-service-worker-client";
export function isServiceWorkerClient(_ua: Agent, { isSecureContext }: Environment): boolean {
  return isSecureContext;
}

getClientType.spec = "https://w3c.github.io/ServiceWorker/#dom-client-type";
export function getClientType(_ua: Agent, { kind }: Environment): ClientType {
  // 1-2, 2.1-2.3, 3, 3.1: a script gets no object for a reserved client
  return kind === "window" ? "window" : kind === "shared-worker" ? "sharedworker" : "worker";
}

getFrameType.spec = "https://w3c.github.io/ServiceWorker/#get-frametype-algorithm";
export function getFrameType(_ua: Agent, navigable: Navigable): FrameType {
  if (navigable.container !== null) return "nested"; // 1
  if (navigable.tab.opener !== null) return "auxiliary"; // 2
  return "top-level"; // 3
}

/** The model has no focus, so the top-level document of the newest visible tab counts as focused. */
createClient.spec = "https://w3c.github.io/ServiceWorker/#create-windowclient-algorithm";
export function createClient(ua: Agent, client: Environment): ClientView {
  const { document } = client;
  const ancestorOrigins: string[] = [];
  for (let above = client.parent; above !== null; above = above.parent)
    ancestorOrigins.push(above.origin.serialized);
  // 1-7
  if (document !== null)
    return {
      client,
      frameType: ua.getFrameType(document.navigable),
      visibilityState: document.visibility,
      focused:
        ua.tabs.findLast(({ visibility }) => visibility === "visible")?.navigable === document.navigable,
      ancestorOrigins,
    };
  // https://w3c.github.io/ServiceWorker/#create-client-algorithm
  return { client, frameType: "none" }; // 1-3
}

getClientMethod.spec = "https://w3c.github.io/ServiceWorker/#dom-clients-get";
export function* getClientMethod(
  ua: Agent,
  serviceWorker: ServiceWorker,
  id: string,
  promise: Settlers<ClientView | undefined>, // 1, 3: the caller makes it, and runs these steps in parallel
): Steps {
  const settle = settleIn(ua, serviceWorker);
  const { reservedClients } = stateOf(ua);
  // 2, 2.1, 2.1.1: likewise
  const reserved = [...reservedClients].find(({ environment }) => clientIdOf(environment) === id);
  while (reserved && reservedClients.has(reserved)) yield reserved.changed; // 2.1.2
  const client = liveClients(ua, serviceWorker).find((each) => clientIdOf(each) === id);
  if (client === undefined) return settle(() => promise.resolve(undefined)); // 2.2
  // 2.1.3, 2.1.3.1-2.1.3.2: after the case in which there is none
  const view = ua.createClient(client);
  // https://w3c.github.io/ServiceWorker/#resolve-get-client-promise-algorithm
  // 1-2 left out: a client that is not secure is not found
  // 3-4, 3.1-3.2, 4.1-4.5, 4.5.1-4.5.6, 4.5.6.1-4.5.6.3: a window's state is read without a task of its own
  settle(() => promise.resolve(view));
}

matchAllClients.spec = "https://w3c.github.io/ServiceWorker/#dom-clients-matchall";
export function matchAllClients(
  ua: Agent,
  serviceWorker: ServiceWorker,
  {
    includeUncontrolled = false,
    type = "window",
  }: { includeUncontrolled?: boolean; type?: ClientType | "all" },
  promise: Settlers<ClientView[]>, // 1-3: the caller makes it, and nothing below waits
): void {
  // 2.1-2.2, 2.2.1-2.2.4: likewise
  const targetClients = liveClients(ua, serviceWorker).filter(
    (client) => includeUncontrolled || client.activeServiceWorker === serviceWorker,
  );
  // 2.3-2.5, 2.5.1-2.5.2, 2.5.1.1-2.5.1.8, 2.5.1.6.1-2.5.1.6.6, 2.5.1.8.1, 2.5.2.1: a window's state is read without a task
  const matchedClients = targetClients.filter(
    (client) => type === "all" || type === ua.getClientType(client),
  );
  const clientObjects = matchedClients.map((client) => ua.createClient(client)); // 2.6.1-2.6.3, 2.6.2.1-2.6.2.2, 2.6.3.1-2.6.3.2
  // 2.6.4: each tab counts as focused when it was opened, and no frame ever was
  const rank = ({ client: { document } }: ClientView): number => {
    if (document === null) return 1;
    return document.navigable.container === null ? -1 - ua.tabs.indexOf(document.navigable.tab) : 0;
  };
  clientObjects.sort((a, b) => rank(a) - rank(b));
  settleIn(ua, serviceWorker)(() => promise.resolve(clientObjects)); // 2.6, 2.6.5: the objects' state is that of now
}

claimClients.spec = "https://w3c.github.io/ServiceWorker/#dom-clients-claim";
export function claimClients(ua: Agent, serviceWorker: ServiceWorker, promise: Settlers<undefined>): void {
  const { registration } = serviceWorker;
  if (registration.active !== serviceWorker)
    throw invalidState(ua, "Only the active worker can claim clients."); // 1
  const settle = settleIn(ua, serviceWorker); // 2, 4: the caller makes the promise
  const isToBeClaimed = (client: Environment): boolean =>
    ua.matchServiceWorkerRegistration(registration.storageKey, scopeUrlOf(client)) === registration && // 3.1.3-3.1.5: for each client
    client.activeServiceWorker !== serviceWorker; // 3.1.6: likewise
  // 3: likewise
  ua.runtime.soon(serviceWorker.label, "claim", () => {
    if (registration.active !== serviceWorker) return;
    ua.evictCachedClients(registration, isToBeClaimed); // Ours
    // 3.1, 3.1.1-3.1.2
    for (const client of liveClients(ua, serviceWorker).filter(isToBeClaimed)) {
      ua.handleServiceWorkerClientUnload(client); // 3.1.6.1
      client.activeServiceWorker = serviceWorker; // 3.1.6.2
      ua.notifyControllerChange(client); // 3.1.6.3
    }
    settle(() => promise.resolve(undefined)); // 3.2
  });
}

skipWaiting.spec = "https://w3c.github.io/ServiceWorker/#dom-serviceworkerglobalscope-skipwaiting";
export function skipWaiting(ua: Agent, serviceWorker: ServiceWorker, promise: Settlers<undefined>): void {
  const settle = settleIn(ua, serviceWorker); // 1, 3: the caller makes the promise
  // 2: likewise
  ua.runtime.soon(serviceWorker.label, "skip-waiting", () => {
    serviceWorker.skipWaiting = true; // 2.1
    ua.tryActivate(serviceWorker.registration); // 2.2
    settle(() => promise.resolve(undefined)); // 2.3
  });
}

navigateClient.spec = "https://w3c.github.io/ServiceWorker/#dom-windowclient-navigate";
export function navigateClient(
  ua: Agent,
  serviceWorker: ServiceWorker,
  client: Environment,
  input: string,
  promise: Settlers<ClientView | null>,
): void {
  const refused = (message: string): WebException => new WebException("TypeError", "invalid-url", message);
  const url = parseUrl(input, serviceWorker.scriptUrl); // 1
  if (url === null || matchesAboutBlank(url)) throw refused(`'${input}' is not a valid URL.`); // 2-3
  // 4
  if (client.activeServiceWorker !== serviceWorker)
    throw refused("This service worker is not the client's active service worker.");
  const settle = settleIn(ua, serviceWorker); // 5-6, 8: the caller makes the promise
  const document = present(client.document);
  const { navigable } = document; // 7.1: likewise
  const reject = (): void => settle(() => promise.reject(refused(`Cannot navigate to URL: ${url.href}`)));
  const resolve = (): void => {
    const { environment, isErrorPage } = navigable.activeDocument;
    if (isErrorPage || (environment === client && document.url.href !== url.href)) return reject();
    // 7.5-7.8, 7.9.1-7.9.3: for the document that the navigation has made
    // 7.9 erratum: it waits for the navigation to end
    const view = liveClients(ua, serviceWorker).includes(environment) ? ua.createClient(environment) : null;
    settle(() => promise.resolve(view));
  };
  // 7: in parallel, since the client's tasks may never run
  ua.runtime.soon(client.label, "navigate", () => {
    if (client.activity !== "running") return reject(); // 7.2
    if (!/^(https?|blob)$/.test(url.scheme)) return reject(); // 7.4: browsers refuse the rest beforehand
    ua.navigate(navigable, url, { source: document }); // 7.3: after that check
    const navigation = navigable.ongoingNavigation;
    const resolveOnceOver = (): void => {
      if (navigation && isOngoing(navigation)) navigation.changed.onNextFire(resolveOnceOver);
      else ua.runtime.soon(client.label, "navigated", resolve);
    };
    resolveOnceOver();
  });
}

/** `message` is serialized already. `sender` is the incumbent settings object. */
postMessageToServiceWorker.spec = "https://w3c.github.io/ServiceWorker/#service-worker-postmessage-options";
export function postMessageToServiceWorker(
  ua: Agent,
  serviceWorker: ServiceWorker, // 1
  sender: Environment, // 2-3
  message: unknown, // 4
): void {
  if (ua.shouldSkipEvent("message", serviceWorker)) return; // 5
  const sendingWorker = [...stateOf(ua).running].find(({ global }) => global?.environment === sender);
  const source = sendingWorker ? viewOfWorker(sendingWorker) : ua.createClient(sender); // 6.2.1, 6.2.1.1-6.2.1.3: as it is sent
  // 6.2.2-6.2.5, 6.2.5.1-6.2.5.3, 6.2.7: the worker's realm deserializes it
  const e = ua.createExtendableEvent(serviceWorker, {
    type: "message",
    message,
    origin: sender.origin,
    source,
  });
  // 6, 6.1-6.2, 6.2.6: they start at once, which keeps messages in order
  ua.runtime.begin(serviceWorker.label, "message", ua.runWorkerAndDispatch(e));
}

/** `message` is serialized already. */
postMessageToClient.spec = "https://w3c.github.io/ServiceWorker/#client-postmessage-options";
export function postMessageToClient(
  ua: Agent,
  serviceWorker: ServiceWorker, // 1-2
  targetClient: Environment,
  message: unknown, // 3
): void {
  if (targetClient.activity === "gone") return; // 4, 4.1-4.3, 4.2.1: nothing waits
  // Ours
  const cached = targetClient.activity === "frozen" ? topLevelDocument(targetClient) : null;
  if (cached)
    ua.runtime.soon(targetClient.label, "message", () =>
      ua.handleMessageInBfcache(cached, "from its service worker"),
    );
  // 4.4-4.5, 4.5.1-4.5.6: the client's realm has the queue, and deserializes it
  queueNotice(ua, targetClient, {
    type: "service-worker-message",
    source: viewOfWorker(serviceWorker),
    message,
  });
}

// https://w3c.github.io/ServiceWorker/#dom-windowclient-focus left out: browsers allow it only on a click on a notification, and there are none
// https://w3c.github.io/ServiceWorker/#dom-clients-openwindow left out: browsers allow it only on a click on a notification, and there are none
