import type { ResponseHead } from "../../agent/network.ts";
import { isNullBodyStatus } from "../../fetch/response.ts";
import { sliceBytes } from "../../infra/bytes.ts";
import type { Quirk } from "../quirk.ts";

declare module "../../fetch/exchange.ts" {
  interface Exchange {
    /** How many of the bytes that its head promised are still to come. NaN if it promised no number. */
    bytesLeft?: number;
  }
}

function promisedLength(method: string, { status, headers }: ResponseHead): number {
  if (method === "HEAD" || isNullBodyStatus(status)) return 0;
  const isEncoded = (headers.get("content-encoding") ?? "identity") !== "identity";
  return isEncoded ? Number.NaN : Number(headers.get("content-length") ?? Number.NaN);
}

export const contentLengthEndsBody: Quirk = {
  id: "content-length-ends-body",
  summary: "A body ends once its `Content-Length` has come, whatever the server does next.",
  source: "observed",
  breaks: { "navigation-ends": "It does not hang up on a 204 that the server has not ended" },
  algorithms: (base) => ({
    receiveResponseHead(ua, fetchParams, exchange, head) {
      base.receiveResponseHead(ua, fetchParams, exchange, head);
      if (exchange.isUpgraded) return;
      exchange.bytesLeft = promisedLength(exchange.request.method, head);
      if (exchange.bytesLeft === 0) exchange.end();
    },

    receiveBodyBytes(ua, fetchParams, exchange, bytes) {
      const { bytesLeft = Number.NaN } = exchange;
      const promised = bytes.length > bytesLeft ? sliceBytes(bytes, 0, Math.max(0, bytesLeft)) : bytes;
      base.receiveBodyBytes(ua, fetchParams, exchange, promised);
      exchange.bytesLeft = bytesLeft - bytes.length;
      if (exchange.bytesLeft <= 0) exchange.end();
    },
  }),
};
