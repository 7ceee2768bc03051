import { apiBaseUrl, type Environment } from "../../../agent/environment.ts";
import { WebException } from "../../../agent/errors.ts";
import type { ElementLoad } from "../../../fetch/elements.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url } from "../../../infra/url.ts";
import type { Quirk } from "../../quirk.ts";

function refuseForeignWorker({ origin }: Environment, url: Url, load: ElementLoad): void {
  if (load.destination !== "worker" || load.isModule || !isHttpUrl(url) || isSameOrigin(url.origin, origin))
    return;
  throw new WebException(
    "SecurityError",
    "mode-same-origin",
    "A worker's script must be of its owner's origin",
  ).shownAs(`Script at '${url.href}' cannot be accessed from origin '${origin.serialized}'.`);
}

const foreignWorkerThrows: Quirk = {
  id: "foreign-worker-throws",
  summary: "`new Worker()` throws a `SecurityError` for a classic script of another origin.",
  source: "third_party/blink/renderer/core/workers/abstract_worker.cc: AbstractWorker::ResolveURL",
  after: ["worker-script-waits-for-activation"],
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      refuseForeignWorker(client, url, load);
      return base.createElementRequest(ua, client, url, load);
    },

    /** In a prerendered page the request is made only later, and the call must throw now. */
    fetchElementResource(ua, client, load, done) {
      const url = load.destination === "worker" ? parseUrl(load.url, apiBaseUrl(client)) : null;
      if (url) refuseForeignWorker(client, url, load);
      return base.fetchElementResource(ua, client, load, done);
    },
  }),
};

/** The browser process fetches the script, and hands it to the page only once it has a response. */
const scriptOutlivesPage: Quirk = {
  id: "worker-script-outlives-page",
  summary:
    "The request for a worker's script goes on after its page is gone, until the head of the response comes.",
  source: "observed",
  algorithms: (base) => ({
    cancelFetchesOfGroup(ua, group) {
      for (const record of group.fetchRecords)
        if (record.request.destination === "worker" && !record.controller.exchange?.head)
          group.fetchRecords.delete(record);
      return base.cancelFetchesOfGroup(ua, group);
    },

    fetchResponseHandover(ua, fetchParams, response) {
      const { request, controller } = fetchParams;
      base.fetchResponseHandover(ua, fetchParams, response);
      if (request.destination === "worker" && request.client?.fetchGroup.isTerminated)
        ua.dropConnection(controller);
    },
  }),
};

export const workers = [foreignWorkerThrows, scriptOutlivesPage];
