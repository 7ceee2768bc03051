import type { HttpCache } from "../storage/stores.ts";
import { type FetchParams, withRequest } from "./records.ts";
import type { Request } from "./request.ts";

/** The variables of one HTTP-network-or-cache fetch that its later parts share. */
export interface HttpHop {
  readonly fetchParams: FetchParams;
  readonly httpFetchParams: FetchParams;
  readonly httpCache: HttpCache | null;
  readonly includeCredentials: boolean;
  readonly isNewConnectionFetch: boolean;
}

/** The same hop, with another request to put on the wire. */
export function withHttpRequest(hop: HttpHop, httpRequest: Request): HttpHop {
  return { ...hop, httpFetchParams: withRequest(hop.fetchParams, httpRequest) };
}
