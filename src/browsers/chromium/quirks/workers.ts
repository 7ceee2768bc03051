import type { Replacements } from "../../../agent/patch.ts";

/** The browser process fetches a worker's script, and hands it to the page only once it has a response. */
export const workers: Replacements = (base) => ({
  cancelFetchesOfGroup(ua, group) {
    for (const record of group.fetchRecords)
      if (record.request.destination === "worker" && !record.controller.exchange?.head)
        group.fetchRecords.delete(record);
    return base.cancelFetchesOfGroup(ua, group);
  },

  fetchResponseHandover(ua, params, response) {
    const { request, controller } = params;
    base.fetchResponseHandover(ua, params, response);
    if (request.destination === "worker" && request.client?.fetchGroup.isTerminated)
      ua.dropConnection(controller);
  },
});
