import type { Agent } from "../../../agent/agent.ts";
import { type Body, ByteStream, bodyFromStream } from "../../../fetch/body.ts";
import { type FetchParams, fetchActor } from "../../../fetch/records.ts";
import { type Response, unfiltered } from "../../../fetch/response.ts";
import { saysNoStore } from "../../../storage/cache-policy.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/records.ts" {
  interface FetchGroup {
    /** The budget of fetches whose responses the page has not read. */
    unreadKeepaliveBytes?: number;
  }
}

/** The same bytes, in a stream that tells when it is first read or canceled. */
function watched({ stream }: Body, onTaken: () => void): Body {
  const copy = new ByteStream();
  copy.onCancel = (reason) => (onTaken(), stream.cancel(reason));
  copy.onObserve = () => {
    copy.onObserve = null;
    onTaken();
    stream.observe({
      chunk: (bytes) => copy.enqueue(bytes),
      end: () => copy.close(),
      fail: (why) => copy.fail(why),
    });
  };
  return bodyFromStream(copy);
}

/** Gives the response for the page. The browser reads an unread body itself after a moment, unless it is `no-store`. */
function holdBudget(ua: Agent, { request }: FetchParams, response: Response): Response {
  const { client, keepaliveBytes: bytes = 0 } = request;
  if (client === null) return response;
  const { fetchGroup } = client;
  const internal = unfiltered(response);
  const { body } = internal;
  let isHeld = false;
  let isTaken = false;
  const release = (): void => {
    if (isHeld) fetchGroup.unreadKeepaliveBytes = (fetchGroup.unreadKeepaliveBytes ?? 0) - bytes;
    [isHeld, isTaken] = [false, true];
  };
  const hold = (): void => {
    if (isTaken) return;
    isHeld = true;
    fetchGroup.unreadKeepaliveBytes = (fetchGroup.unreadKeepaliveBytes ?? 0) + bytes;
    if (!body?.stream.bytes.length) ua.runtime.queueTask(client, "networking", release);
    else if (!saysNoStore(internal.headerList)) ua.runtime.whenIdle(fetchActor(request), "buffer", release);
  };
  if (body === null) hold();
  else body.stream.observe({ end: hold });
  return response.body === null ? response : { ...response, body: watched(response.body, release) };
}

export const budgetHeldUntilRead: Quirk = {
  id: "keepalive-budget-held-until-read",
  summary: "A keepalive `fetch()` keeps its share of the 64 KiB until its response's body has been read.",
  source: "observed",
  after: ["fetch-rejects-on-unload"],
  needs: ["keepalive-ignores-abort"],
  algorithms: (base) => ({
    fetchMethod(ua, client, input, init, promise) {
      if (client.page === null) return base.fetchMethod(ua, client, input, init, promise);
      const controller = base.fetchMethod(ua, client, input, init, {
        resolve(object) {
          const fetchParams = controller?.handedOver;
          if (fetchParams?.request.keepaliveBytes)
            object.response = holdBudget(ua, fetchParams, object.response);
          promise.resolve(object);
        },
        reject: (error) => promise.reject(error),
      });
      return controller;
    },

    inflightKeepaliveBytes: (ua, group, asking) =>
      base.inflightKeepaliveBytes(ua, group, asking) + (group.unreadKeepaliveBytes ?? 0),
  }),
};
