import { isCanceled } from "../../../fetch/records.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** For `handshake-is-not-cut-off`: it is a WebSocket's. */
    isHandshake?: boolean;
  }
}

const handshakeGoesOn: Quirk = {
  id: "handshake-is-not-cut-off",
  summary:
    "When a WebSocket that is still connecting is closed or loses its page, its handshake waits for the server's answer.",
  source: "observed",
  breaks: { "no-orphans": "A WebSocket's handshake outlasts its page" },
  algorithms: (base) => ({
    addFetchRecord(ua, params) {
      if (params.request.mode === "websocket") params.controller.isHandshake = true;
      base.addFetchRecord(ua, params);
    },

    cancelTransfer(ua, controller) {
      if (controller.isHandshake && !controller.exchange?.head) controller.exchange = null;
      base.cancelTransfer(ua, controller);
    },

    receiveResponseHead(ua, params, exchange, head) {
      if (params.controller.isHandshake && isCanceled(params)) exchange.hangUp();
      else base.receiveResponseHead(ua, params, exchange, head);
    },
  }),
};

export const streams = [handshakeGoesOn];
