import { isSafeMethod } from "../../../storage/cache-policy.ts";
import { promptIsModal } from "../../common/logins.ts";
import { opaqueResponseBlocking } from "../../common/opaque-blocking.ts";
import {
  abortedBodyIsTimed,
  emptyFragmentNotInherited,
  integrityOfNoBody,
  locationHidesCredentials,
  mixedContentByScheme,
  mixedSocketThrows,
  socketLostQuietly,
} from "../../common/requests.ts";
import { contentLengthEndsBody } from "../../common/responses.ts";
import type { Quirk } from "../../quirk.ts";

const failedModules: Quirk = {
  id: "failed-import-is-remembered",
  summary: "A module that could not be fetched is not asked for again, so every later import of it fails.",
  source: "observed",
  algorithms: () => ({ retriesFailedModule: () => false }),
};

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** For `dropped-requests-repeated`, how many times its request has been sent again. */
    repeats?: number;
  }
}

const MOST_ATTEMPTS = 10;

const repeats: Quirk = {
  id: "dropped-requests-repeated",
  summary:
    "A request with a safe method is tried up to ten times if its connection drops, even a new one. A 408 is never a reason to try again.",
  source: "observed",
  breaks: { "repeats-need-reuse": "A safe request is repeated even if its connection was new" },
  algorithms: (base) => ({
    mayRepeatRequest: (ua, request) => isSafeMethod(request.method) || base.mayRepeatRequest(ua, request),

    repeatsRequest(ua, params, connection, exchange) {
      const { controller } = params;
      const attempts = (controller.repeats ?? 0) + 1;
      if (exchange.head || attempts >= MOST_ATTEMPTS) return false;
      controller.repeats = attempts;
      return base.repeatsRequest(ua, params, connection, exchange);
    },
  }),
};

const corsPrompts: Quirk = {
  id: "cors-request-prompts-for-login",
  summary: "A cross-origin CORS request with credentials that is challenged to log in waits at a prompt.",
  source: "observed",
  settings: { httpAuthentication: true },
  algorithms: () => ({ mayAuthenticate: () => true }),
};

export const requests = [
  promptIsModal,
  corsPrompts,
  contentLengthEndsBody,
  socketLostQuietly,
  repeats,
  failedModules,
  abortedBodyIsTimed,
  emptyFragmentNotInherited,
  integrityOfNoBody,
  locationHidesCredentials,
  mixedContentByScheme,
  mixedSocketThrows,
  opaqueResponseBlocking,
];
