import { removeFromEntry } from "../../../../storage/transactions/records.ts";
import { anyStatusIsStored, promisedBodyIsNotStored } from "../../../common/cache.ts";
import type { Quirk } from "../../../quirk.ts";
import { isRedirect } from "../connections.ts";
import { isSniffedBeforeChecks } from "../sniffing.ts";

const refusedResponses: Quirk = {
  id: "refused-response-is-not-stored",
  summary: "A response that CORS or a resource policy refuses is not stored, because its body is never read.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    fetchResponseHandover(ua, fetchParams, response) {
      const { request } = fetchParams;
      const transaction = /^cor[sp]/.test(response.error?.reason ?? "") ? request.cacheTransaction : null;
      base.fetchResponseHandover(ua, fetchParams, response);
      const written = transaction?.written;
      if (written && !isRedirect(written.head) && !isSniffedBeforeChecks(ua, request, written.head))
        removeFromEntry(transaction, written);
    },
  }),
};

const UNSTORED =
  /^((proxy-)?connection|keep-alive|trailer|transfer-encoding|upgrade|(www|proxy)-authenticate|clear-site-data|strict-transport-security)$/;

const storedHeaders: Quirk = {
  id: "stored-headers",
  summary:
    'A stored response lacks a fixed list of headers and those that `no-cache="…"` names in just that form, but keeps those that `Connection` names.',
  source: "net/http/http_response_headers.cc: HttpResponseHeaders::Persist",
  algorithms: () => ({
    headersToStore(_ua, headers) {
      const lists = (headers.members("cache-control") ?? []).map((member) =>
        /^no-cache="(.*)"$/.exec(member),
      );
      const named = lists.flatMap((list) => list?.[1]?.toLowerCase().split(/\s*,\s*/) ?? []);
      return headers.filter(({ key }) => !UNSTORED.test(key) && !named.includes(key));
    },
  }),
};

export const storing = [anyStatusIsStored, promisedBodyIsNotStored, refusedResponses, storedHeaders];
