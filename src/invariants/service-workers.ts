import { isSameOrigin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import type { TrackedFetch } from "./state/traffic.ts";
import type { TrackedContext } from "./state/tree.ts";

interface Version {
  /** Its registration's context, whose URL is the scope. */
  readonly registration: TrackedContext | undefined;
  state: string;
}

function createState(): { versions: Map<number, Version>; controllers: Map<number, number | null> } {
  return { versions: new Map(), controllers: new Map() };
}

type State = ReturnType<typeof createState>;
type WorkerCheck = Check & { readonly state: State };

const follow = {
  "service-worker-created"(
    { worker, registration }: { worker: number; registration: number },
    check: WorkerCheck,
  ): void {
    check.state.versions.set(worker, {
      registration: check.books.tree.contexts.get(registration),
      state: "parsed",
    });
  },
  transition({ subject, to }: { subject: number; to: string }, { state }: WorkerCheck): void {
    const version = state.versions.get(subject);
    if (version) version.state = to;
  },
};

function isInScope(url: Url, fetch: TrackedFetch, registration: TrackedContext): boolean {
  return (
    url.href.startsWith(registration.url.href) &&
    fetch.partition === registration.top.origin.site &&
    fetch.isThirdParty === registration.hasCrossSiteAncestor
  );
}

export const workerStaysInScope = defineInvariant({
  id: "worker-stays-in-scope",
  summary:
    "A service worker controls only clients of its own origin and partition. It gets only their requests, and those for documents and workers in its scope. It never gets a deferred request, or one of a service worker.",
  spec: "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm",
  state: createState,
  on: {
    "service-worker-created": follow["service-worker-created"],
    "controller-changed"({ client: id, worker }, check) {
      check.state.controllers.set(id, worker);
      const client = check.books.tree.contexts.get(id);
      const registration = check.state.versions.get(worker ?? 0)?.registration;
      if (!client || !registration) return;
      if (
        !isSameOrigin(client.origin, registration.origin) ||
        client.top.origin.site !== registration.top.origin.site ||
        client.hasCrossSiteAncestor !== registration.hasCrossSiteAncestor
      )
        check.fail(
          `${client.label} is controlled by ${registration.label}, which is of another origin or partition`,
        );
    },
    "fetch-intercepted"({ fetch: id, worker, url }, check) {
      const { versions, controllers } = check.state;
      const fetch = check.books.fetches.get(id);
      const registration = versions.get(worker)?.registration;
      if (!fetch || !registration) return;
      const { source, destination, client } = fetch.started;
      const makesClient =
        source === "navigation" || source === "speculation" || destination.endsWith("worker");
      const isOwn = makesClient
        ? isInScope(url, fetch, registration)
        : versions.get(controllers.get(client ?? 0) ?? 0)?.registration === registration;
      if (!isOwn || source === "deferred" || (fetch.client?.isServiceWorker && source !== "navigation"))
        check.fail(`${fetch.label} went to ${registration.label}`);
    },
  },
});

export const workerEventsInOrder = defineInvariant({
  id: "worker-events-in-order",
  summary:
    "A registration has one active worker at a time. A worker gets `install` while it is installing, `activate` while it is activating, and `fetch` and `sync` only once it is activated.",
  spec: "https://w3c.github.io/ServiceWorker/#activation-algorithm",
  state: createState,
  on: {
    "service-worker-created": follow["service-worker-created"],
    transition(event, check) {
      if (event.machine !== "service worker") return;
      const { versions } = check.state;
      const { registration } = versions.get(event.subject) ?? {};
      const isRival = (other: Version): boolean =>
        other.registration === registration && other.state.startsWith("activat");
      if (event.to === "activating" && registration && [...versions.values()].some(isRival))
        check.fail(`${registration.label} has two active workers`);
      follow.transition(event, check);
    },
    "event-dispatched"({ worker, event }, check) {
      const version = check.state.versions.get(worker);
      const due = {
        install: "installing",
        activate: "activating",
        fetch: "activated",
        sync: "activated",
        message: null,
      }[event];
      if (version && due !== null && version.state !== due)
        check.fail(`${version.registration?.label} got the ${event} event while it was ${version.state}`);
    },
  },
});

export const answeredRequestStays = defineInvariant({
  id: "answered-request-stays",
  summary: "A request is not sent to the network while a service worker has it, or once one has answered it.",
  spec: "https://fetch.spec.whatwg.org/#concept-http-fetch",
  on: {
    "request-sent"(_event, check) {
      const hop = check.books.sent;
      if (hop && (hop.fetch.isWithWorker || hop.fetch.isAnsweredByWorker))
        check.fail(`${hop.label} was sent, though a service worker had taken it`);
    },
  },
});
