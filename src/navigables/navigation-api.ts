import type { Agent } from "../agent/agent.ts";
import type { Url } from "../infra/url.ts";
import type { SessionHistoryEntry } from "./history-entries.ts";
import type { HistoryHandling, Navigation } from "./navigation-record.ts";
import type { Document } from "./records.ts";

/** What a page is asked about before it is navigated. */
export interface NavigateRequest {
  readonly navigationType: HistoryHandling;
  readonly url: Url;
  readonly isSameDocument: boolean;
  /** Null for the browser's own controls. */
  readonly source: Document | null;
  readonly hasUserActivation?: boolean | undefined;
  /** The state of a `pushState` or a `replaceState`. */
  readonly classicState?: unknown;
  /** Where a traversal goes. */
  readonly entry?: SessionHistoryEntry;
  /** Carries out a traversal that the page has intercepted. */
  readonly resume?: () => void;
}

/** Says whether the navigation goes on, which it does not if the page has canceled or intercepted it. */
fireNavigateEvent.spec = "https://html.spec.whatwg.org/multipage/nav-history-apis.html#navigate-event-firing";
export function fireNavigateEvent(_ua: Agent, { environment }: Document, request: NavigateRequest): boolean {
  return environment.page?.fireNavigateEvent?.(request) ?? true;
}

/** `entry` is where the navigation goes. It is null if the old document may not know that. */
firePageswap.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#fire-the-pageswap-event";
firePageswap.omits = "View transitions.";
export function firePageswap(
  _ua: Agent,
  { navigable, historyHandling }: Navigation,
  entry: SessionHistoryEntry | null,
): void {
  const document = navigable.activeDocument;
  if (document.environment.page === null || document.state !== "active") return;
  document.isUnloading = true;
  document.environment.page.notify({ type: "pageswap", entry, historyHandling });
  document.isUnloading = false;
}
