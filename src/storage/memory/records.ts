import type { ResponseHead } from "../../agent/network.ts";
import type { FetchParams } from "../../fetch/records.ts";
import type { Request } from "../../fetch/request.ts";
import type { Response } from "../../fetch/response.ts";
import type { HeaderList } from "../../infra/header-list.ts";

/** What the memory cache holds of one load. */
export interface MemoryResource {
  readonly request: Request;
  /** The request as it began, if it can be made again to revalidate the resource. */
  readonly repeatable: Request | null;
  readonly redirects: ResponseHead[];
  /** The fetches that share the load, and are waiting for its response. */
  readonly waiting: FetchParams[];
  /** The earlier response in memory that the load is asking the server about. */
  validating: Response | null;
  /** That response's headers after a 304. The checks on a response do not see them. */
  freshenedHeaders: HeaderList | null;
  response: Response | null;
  receivedAt: number;
  /** Whether the revalidation that follows a stale use has begun. */
  isRevalidating: boolean;
  /** Its response came while its page was in the back/forward cache, and the page has yet to take it. */
  isParked: boolean;
}

/** The latest resource for each origin and URL. The documents of one process share it. */
export type MemoryCache = Map<string, MemoryResource>;

export function memoryCacheOf({ client }: Request): MemoryCache | null {
  return client?.document?.memoryCache ?? null;
}

/** What one service worker gave is not reused under another. */
export function memoryKeyOf({ client, urlList }: Request): string {
  return `${client?.origin.key} ${client?.activeServiceWorker?.id ?? ""} ${urlList[0].hrefWithoutFragment}`;
}

/** Takes a resource out of memory, unless a later one has replaced it. */
export function forgetResource(resource: MemoryResource): void {
  const [cache, key] = [memoryCacheOf(resource.request), memoryKeyOf(resource.request)];
  if (cache?.get(key) === resource) cache.delete(key);
}
