import { because } from "../../log/notes.ts";
import type { ServiceWorkerEvent } from "../../service-workers/events.ts";
import { about, type Narration, trouble } from "./line.ts";

export const serviceWorkerTransitions: Record<string, (what: string) => string> = {
  "service worker wait": () => "is installed",
  "service worker serve": () => "is activated",
};

function nameOf({ event, about }: { event: string; about: string }): string {
  return `the ${event} event${about && ` for ${about}`}`;
}

export const serviceWorkerNarration: Narration<ServiceWorkerEvent["type"]> = {
  "registration-created"({ registration, client, scope }, cast) {
    cast.introduce(registration, "browser", scope.href);
    return about(cast.get(client), () => `registers a service worker for ${scope.href}`);
  },
  "registration-removed": ({ registration, reason, detail }, cast) => ({
    who: "browser",
    ...because(`drops the registration for ${cast.get(registration).what}`, reason, detail),
  }),
  "job-ended"({ job, client, url, isRejected, reason, detail }, cast) {
    const who = client === null ? "browser" : cast.get(client).who;
    if (isRejected) return trouble(who, `cannot ${job} ${url.href}`, reason, detail);
    return { who, ...because(`has no need to ${job} ${url.href}`, reason, detail) };
  },
  "service-worker-created": ({ worker, name, url }, cast) =>
    about(cast.introduce(worker, name, url.href), (what) => `is a new service worker, from ${what}`),
  "service-worker-note": ({ worker, what, reason, detail }, cast) => ({
    who: cast.get(worker).who,
    ...because(what, reason, detail),
  }),
  "controller-changed": ({ client, worker }, cast) =>
    about(
      cast.get(client),
      () => `is controlled by ${worker === null ? "no service worker" : cast.get(worker).who}`,
    ),
  "event-dispatched": (event, cast) => about(cast.get(event.worker), () => `gets ${nameOf(event)}`),
  "event-failed": (event, cast) =>
    trouble(cast.get(event.worker).who, `fails ${nameOf(event)}`, event.reason, event.detail),
  "fetch-intercepted": null,
  "fetch-handled": ({ worker, url, status }, cast) =>
    status === 0 ? null : about(cast.get(worker), () => `answers ${url.href} with ${status}`),
  "fetch-not-handled": ({ fetch, url, reason, detail }, cast) => ({
    who: cast.get(fetch).who,
    tone: "dim",
    ...because(`gets no answer to ${url.href} from a service worker`, reason, detail),
  }),
  "sync-registered": ({ tag }) => ({ who: "browser", text: `registers the sync "${tag}"` }),
  "sync-put-off": ({ tag, delay, reason, detail }) =>
    trouble(
      "browser",
      `puts off the sync "${tag}"${delay === null ? "" : ` for ${delay / 1000} s`}`,
      reason,
      detail,
    ),
  "sync-dropped": ({ tag, reason, detail }) => trouble("browser", `drops the sync "${tag}"`, reason, detail),
};
