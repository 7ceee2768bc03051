import { bodyFromBytes } from "../../fetch/body.ts";
import type { Request } from "../../fetch/request.ts";
import { type Response, unfiltered } from "../../fetch/response.ts";
import type { Bytes } from "../../infra/bytes.ts";

/** Its response has all of its body, and no script holds either half. */
export interface RequestResponse {
  readonly request: Request;
  readonly response: Response;
}

/** What a `Cache` object stands for. https://w3c.github.io/ServiceWorker/#dfn-request-response-list */
export type RequestResponseList = RequestResponse[];

/** https://w3c.github.io/ServiceWorker/#dfn-name-to-cache-map */
export type NameToCacheMap = Map<string, RequestResponseList>;

export interface CacheQueryOptions {
  readonly ignoreSearch?: boolean;
  readonly ignoreMethod?: boolean;
  readonly ignoreVary?: boolean;
}

export interface MultiCacheQueryOptions extends CacheQueryOptions {
  readonly cacheName?: string;
}

/** https://w3c.github.io/ServiceWorker/#dfn-cache-batch-operation */
export type CacheBatchOperation =
  | { readonly type: "delete"; readonly request: Request; readonly options: CacheQueryOptions }
  | { readonly type: "put"; readonly request: Request; readonly response: Response };

/** A copy that shares nothing with the response. Its body is `bytes`, which by default are those that it has so far. */
export function copyResponse(
  response: Response,
  bytes: Bytes | undefined = unfiltered(response).body?.stream.bytes,
): Response {
  const { body, headerList, internalResponse } = response;
  return {
    ...response,
    headerList: headerList.clone(),
    body: body && bytes ? bodyFromBytes(bytes) : null,
    internalResponse: internalResponse && copyResponse(internalResponse, bytes),
  };
}
