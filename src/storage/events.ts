import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { ClearType } from "./clear-types.ts";
import type { Cookie } from "./cookie.ts";

export type StorageEvent =
  | { type: "cookie-stored"; cookie: Cookie; isIsolated: boolean }
  | { type: "cookie-removed"; cookie: Cookie; by: "expiry" | "clearing" | "eviction"; isIsolated: boolean }
  | { type: "cache-stored"; url: Url; partition: string; isIsolated: boolean }
  | {
      type: "cache-removed";
      url: Url;
      partition: string;
      by: "invalidation" | "clearing";
      isIsolated: boolean;
    }
  | { type: "cache-api-changed"; environment: number; url: Url; change: "put" | "delete" }
  | { type: "storage-cleared"; key: string }
  /** Clearing begins. What it removes is logged next, up to `clearing-ended`. */
  | {
      type: "clearing-began";
      origin: Origin;
      partition: string;
      types: readonly ClearType[];
      isIsolated: boolean;
    }
  | { type: "clearing-ended" };
