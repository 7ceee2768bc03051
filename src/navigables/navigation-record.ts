import type { Signal } from "../agent/threads.ts";
import type { FetchController } from "../fetch/records.ts";
import type { ReferrerPolicy } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import type { PrefetchRecord } from "../speculation/records.ts";
import type { PostResource, SessionHistoryEntry } from "./history-entries.ts";
import type { Document, DocumentSource, Navigable } from "./records.ts";
import type { SandboxFlags } from "./sandbox-flags.ts";

export type HistoryHandling = "push" | "replace" | "reload" | "traverse";

export interface NavigateOptions {
  /** The document that asks for it, or null for the address bar. */
  readonly source: Document | null;
  readonly historyHandling?: "auto" | "push" | "replace" | undefined;
  readonly referrerPolicy?: ReferrerPolicy | undefined;
  readonly resource?: PostResource | string | undefined;
  readonly hasUserActivation?: boolean | undefined;
  readonly isFormSubmission?: boolean | undefined;
  /** Whether `resource` is the string that a `javascript:` URL gave. The old page has no say in such a navigation. */
  readonly isJavaScriptResult?: boolean | undefined;
}

/** One attempt to put a new document into a navigable. */
export interface Navigation {
  readonly id: number;
  readonly navigable: Navigable;
  readonly startTime: number;
  /** A new entry, or for a reload or a traversal, the one to fill again. */
  readonly entry: SessionHistoryEntry;
  readonly source: Document | null;
  readonly historyHandling: HistoryHandling;
  readonly hasUserActivation: boolean;
  readonly isFormSubmission: boolean;
  readonly isJavaScriptResult: boolean;
  /** What the navigable imposed as the navigation began. */
  readonly sandboxFlags: SandboxFlags;
  /** The source's prefetch records as the navigation began. */
  readonly prefetchRecords: readonly PrefetchRecord[];
  /** Fires on anything that the navigation may be waiting for. */
  readonly changed: Signal;
  /** The step that a traversal is going to. */
  targetStep: number | null;
  /** Set on the reloads that Clear-Site-Data causes. */
  isCausedByClearing: boolean;
  controller: FetchController | null;
  /** Where its last redirect over HTTP led. */
  redirectedUrl: Url | null;
  /** The URL that it ended at, once it has a response. The activation of a prerender has none. */
  finalUrl: Url | null;
  /** With `bfcacheNoStoreRules`, the name of the first of its cookies to change since its last hop began. */
  changedCookie: string | null;
  /** The keys of the origins whose `Critical-CH` has made it start again. */
  restartedOrigins: readonly string[];
  /** For a frame that is being restored, the entries of its predecessor. */
  inheritedEntries: SessionHistoryEntry[] | null;
}

/** What a navigation got, from the network or elsewhere. */
export interface NavigationResult {
  readonly response: Response;
  readonly url: Url;
  readonly referrer: Url | null;
  readonly source: DocumentSource;
  /** Every response of the chain, the last one included. */
  readonly chain: readonly Response[];
}

export function latestUrlOf({ redirectedUrl, entry }: Navigation): Url {
  return redirectedUrl ?? entry.url;
}

export function isOngoing(navigation: Navigation): boolean {
  return navigation.navigable.ongoingNavigation === navigation;
}
