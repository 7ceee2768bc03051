import { definePatch } from "../../agent/patch.ts";
import type { ByteStream } from "../../fetch/body.ts";
import { isNavigationRequest } from "../../fetch/request.ts";
import { unfiltered } from "../../fetch/response.ts";

/** A stream drains once it has closed, and is empty or has a reader. Any observer from now on is a reader. */
function whenDrained(stream: ByteStream, hasReader: boolean, steps: () => void): void {
  let isRead = hasReader;
  let isBackedUp = false;
  stream.observe({
    end() {
      isBackedUp = !isRead && stream.bytes.length > 0;
      if (!isBackedUp) steps();
    },
  });
  stream.onObserve = () => {
    stream.onObserve = null;
    isRead = true;
    if (isBackedUp) steps();
  };
}

export default definePatch({
  id: "literal-done-flag-needs-read",
  summary: "Fetch as written: a request is not done until its response's body has been read",
  algorithms: (base) => ({
    setDoneFlagWhenFinished(ua, params, response) {
      if (unfiltered(response).body === null) base.setDoneFlagWhenFinished(ua, params, response);
    },

    processResponseEndOfBody(ua, params, response) {
      if (unfiltered(response).body === null) base.processResponseEndOfBody(ua, params, response);
    },

    /** For a response with a body, both of those wait here. */
    consumeResponseBody(ua, params, response) {
      const { body } = unfiltered(response);
      const finish = (): void => {
        ua.setDoneFlag(params);
        base.processResponseEndOfBody(ua, params, response);
      };
      if (body !== null) whenDrained(body.stream, isNavigationRequest(params.request), finish);
      base.consumeResponseBody(ua, params, response);
    },
  }),
});
