import type { Replacements } from "../../../../agent/patch.ts";
import { cloneRequest, type Request } from "../../../../fetch/request.ts";
import { httpDate } from "../../../../storage/cache-policy.ts";
import type { StoredResponse } from "../../../../storage/stores.ts";
import { variesAlike } from "./freshness.ts";
import { removeEntry } from "./keys.ts";

declare module "../../../../storage/stores.ts" {
  interface StoredResponse {
    /** Under the `chromium` patch, how much had come of a body that broke off. */
    truncatedAt?: number;
  }
}

/** A date is a strong validator only if the resource had been still for so long. */
const SETTLED = 60_000;

export function isResumable({ head: { status, headers } }: StoredResponse): boolean {
  const [date, modified] = [httpDate(headers.get("date")), httpDate(headers.get("last-modified"))];
  const hasStrongValidator =
    /^(?!w\/)./i.test(headers.get("etag") ?? "") ||
    (date !== null && modified !== null && date - modified >= SETTLED);
  return status === 200 && Number(headers.get("content-length")) > 0 && hasStrongValidator;
}

/** Asks for the next byte, to learn whether the server can resume. */
function probeFor(request: Request, stored: StoredResponse): Request | null {
  const { headers } = stored.head;
  const validator =
    headers.get("etag") ?? (variesAlike(stored, request) ? headers.get("last-modified") : null);
  if (validator === null || request.headerList.has("range")) return null;
  const probe = cloneRequest(request);
  probe.headerList.append("Range", `bytes=${stored.truncatedAt}-${stored.truncatedAt}`);
  probe.headerList.append("If-Range", validator);
  return probe;
}

export const resumption: Replacements = (base) => ({
  /** Any answer to the probe but a whole response starts the request over. */
  *forwardRequest(ua, params, request, stored, includeCredentials) {
    if (stored?.truncatedAt === undefined)
      return yield* base.forwardRequest(ua, params, request, stored, includeCredentials);
    const probes = request.method === "GET" && request.cacheTransaction?.access === "read-write";
    const probe = probes ? probeFor(request, stored) : null;
    if (probes) removeEntry(ua, request, stored);
    if (probe !== null) {
      const response = yield* base.forwardRequest(ua, params, probe, null, includeCredentials);
      if (response.error !== null || [200, 401, 407].includes(response.status)) return response;
      ua.dropConnection(params.controller);
    }
    const again = probe === null ? request : { ...request, cacheTransaction: undefined };
    return yield* base.forwardRequest(ua, params, again, null, includeCredentials);
  },
});
