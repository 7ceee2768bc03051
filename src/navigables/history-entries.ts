import type { Environment } from "../agent/environment.ts";
import type { Request } from "../fetch/request.ts";
import type { Response } from "../fetch/response.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { HeaderList } from "../infra/header-list.ts";
import type { Url } from "../infra/url.ts";
import type { PolicyContainer } from "./policy-container.ts";
import {
  type BrowsingContextGroup,
  type Document,
  inclusiveDescendantDocuments,
  type Tab,
} from "./records.ts";

export interface PostResponse {
  readonly url: Url;
  readonly requestHeaders: HeaderList;
  readonly response: Response;
}

/** What a form posts. */
export interface PostResource {
  readonly body: Bytes;
  readonly contentType: string;
  /** With `postResponseCache`, what the server last answered. */
  stored?: PostResponse | undefined;
}

/** What is needed to load a document again. https://html.spec.whatwg.org/multipage/browsing-the-web.html#document-state-2 */
export interface DocumentState {
  document: Document | null;
  /** The group that its tab was in when its document was last shown. */
  group: BrowsingContextGroup | null;
  /** Null for the address bar. */
  readonly initiator: Environment | null;
  referrer: Request["referrer"];
  referrerPolicy: Request["referrerPolicy"];
  /** Markup, for a srcdoc document or the result of a `javascript:` URL. */
  resource: PostResource | string | null;
  /** Kept for a document that inherits its policies, so that loading it again gives the same ones. */
  policyContainer: PolicyContainer | null;
  /** What its tab was called when its document was last left. Null until then, and for a frame. */
  targetName: string | null;
  /** The entries of its document's frames. */
  readonly nestedHistories: Set<SessionHistoryEntry[]>;
  /** With `frameRestoration`, the entries of each frame in its markup, by name or else by position. */
  frameHistories?: Map<string | number, SessionHistoryEntry[]>;
}

/** https://html.spec.whatwg.org/multipage/browsing-the-web.html#session-history-entry */
export interface SessionHistoryEntry {
  step: number;
  url: Url;
  /** Entries of one document share this. */
  documentState: DocumentState;
  /** What `history.state` shows, as the page serialized it. */
  classicState: unknown;
  /** Nothing scrolls, so it is only kept for `history.scrollRestoration`. */
  scrollRestoration: "auto" | "manual";
  /** What the Navigation API calls the entry's place in the list. It and the id are null until a page asks. */
  navigationApiKey: string | null;
  navigationApiId: string | null;
  /** What `getState()` shows, as the page serialized it. */
  navigationApiState: unknown;
}

export function createEntry(url: Url, initiator: Environment | null): SessionHistoryEntry {
  const documentState: DocumentState = {
    document: null,
    group: null,
    initiator,
    referrer: "client",
    referrerPolicy: "",
    resource: null,
    policyContainer: null,
    targetName: null,
    nestedHistories: new Set(),
  };
  return entryWith(url, documentState, null);
}

export function entryWith(
  url: Url,
  documentState: DocumentState,
  classicState: unknown,
): SessionHistoryEntry {
  return {
    step: 0,
    url,
    documentState,
    classicState,
    scrollRestoration: "auto",
    navigationApiKey: null,
    navigationApiId: null,
    navigationApiState: null,
  };
}

export function postOf({ resource }: DocumentState): PostResource | null {
  return typeof resource === "string" ? null : resource;
}

/** An entry that was redirected parts from the others of its old document, which may be of another origin. */
export function separateEntry(entry: SessionHistoryEntry): void {
  entry.documentState = { ...entry.documentState, document: null, nestedHistories: new Set() };
  entry.classicState = null;
  entry.navigationApiState = null;
}

/** The entry lists of the tab and of every frame that any of its entries has had. */
export function allEntryLists(tab: Tab): Set<SessionHistoryEntry[]> {
  const lists = new Set([tab.navigable.entries]);
  for (const entries of lists) {
    for (const { documentState } of entries)
      for (const nested of documentState.nestedHistories) lists.add(nested);
  }
  return lists;
}

/** https://html.spec.whatwg.org/multipage/browsing-the-web.html#getting-all-used-history-steps */
export function usedHistorySteps(tab: Tab): number[] {
  const steps = new Set<number>();
  for (const entries of allEntryLists(tab)) for (const { step } of entries) steps.add(step);
  return [...steps].sort((a, b) => a - b);
}

/** The step that lies `delta` away in the joint session history, if there is one. A traversal under way counts as done. */
export function historyStepAt(tab: Tab, delta: number, currentStep = tab.currentStep): number | null {
  const steps = usedHistorySteps(tab);
  const from =
    inclusiveDescendantDocuments(tab.navigable.activeDocument)
      .map(({ navigable }) => navigable.ongoingNavigation?.targetStep)
      .find((step) => typeof step === "number") ?? currentStep;
  return steps[steps.findLastIndex((step) => step <= from) + delta] ?? null;
}
