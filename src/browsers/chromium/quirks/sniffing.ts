import type { Agent } from "../../../agent/agent.ts";
import type { ResponseHead } from "../../../agent/network.ts";
import { isCanceled } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { headOf } from "../../../fetch/response.ts";
import { awaitBody, essenceOf, SNIFFED_BYTES } from "../../common/sniffing.ts";
import type { Quirk } from "../../quirk.ts";
import { isRedirect } from "./connections.ts";

/** The types that Chromium doubts, and how much of the body it reads to make up its mind. */
const DOUBTED = /^(|text\/(plain|xml)|application\/(xml|octet-stream))$/;
export function isSniffed(ua: Agent, response: ResponseHead): boolean {
  return DOUBTED.test(essenceOf(ua, response)) && !ua.determineNosniff(response.headers);
}

/** An element's response is sniffed before CORS is checked. An opaque one has sniffing of its own. */
export function isSniffedBeforeChecks(
  ua: Agent,
  { source, responseTainting }: Request,
  response: ResponseHead,
): boolean {
  return (
    source === "element" && responseTainting !== "opaque" && !isRedirect(response) && isSniffed(ua, response)
  );
}

const sniffedFirst: Quirk = {
  id: "sniffed-before-cors",
  summary:
    "An element's response whose type is missing or generic waits for its first 1,024 bytes before CORS is checked.",
  source: "observed",
  algorithms: (base) => ({
    *httpNetworkOrCacheFetch(ua, fetchParams, ...rest) {
      const response = yield* base.httpNetworkOrCacheFetch(ua, fetchParams, ...rest);
      const { body } = response;
      if (body === null || !isSniffedBeforeChecks(ua, fetchParams.request, headOf(response))) return response;
      yield* awaitBody(fetchParams, body.stream, () => body.stream.bytes.length >= SNIFFED_BYTES);
      return isCanceled(fetchParams) ? ua.appropriateNetworkError(fetchParams) : response;
    },
  }),
};

export const sniffing = [sniffedFirst];
