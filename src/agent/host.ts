import type { CspViolationBody } from "../fetch/csp-reports.ts";
import type { Response } from "../fetch/response.ts";
import type { HeaderLink } from "../infra/link-header.ts";
import type { Url } from "../infra/url.ts";
import type { SessionHistoryEntry } from "../navigables/history-entries.ts";
import type { NavigateRequest } from "../navigables/navigation-api.ts";
import type { HistoryHandling } from "../navigables/navigation-record.ts";
import type { Document } from "../navigables/records.ts";
import type { ModuleOutline, ServiceWorkerNotice, WorkerProgram } from "../service-workers/program.ts";
import type { ServiceWorker } from "../service-workers/records.ts";
import type { DatabaseDescription } from "../storage/databases.ts";
import type { Agent } from "./agent.ts";
import type { Environment } from "./environment.ts";

/** What the model tells a document's or a worker's script realm. The page fires the matching DOM events. */
export type PageEvent =
  | { readonly type: "beforeunload" | "unload" | "visibilitychange" | "prerenderingchange" }
  | { readonly type: "freeze" | "resume" }
  | { readonly type: "pageshow"; readonly persisted: boolean }
  /** A page that has had no `pageshow` gets no `pagehide`, unless it is `forced`. */
  | { readonly type: "pagehide"; readonly persisted: boolean; readonly forced?: boolean }
  /** Its timers stand still until `resume`. */
  | { readonly type: "pause-timers" }
  /** The timers that are due within so many milliseconds are due now. */
  | { readonly type: "advance-timers"; readonly by: number }
  /** A fragment navigation or a traversal within the document: `popstate`, and `hashchange` if it applies. */
  | { readonly type: "history-traversed"; readonly oldUrl: string }
  /** After `popstate`, for a fragment navigation: the focus moves to what the fragment names. */
  | { readonly type: "fragment-navigated" }
  /** The document has come to another of its history entries. This comes before any `popstate`. */
  | { readonly type: "entry-changed"; readonly historyHandling: HistoryHandling }
  /** A navigation that would have replaced the document has ended, and no other has taken its place. */
  | { readonly type: "navigation-dropped" }
  | {
      readonly type: "pageswap";
      readonly entry: SessionHistoryEntry | null;
      readonly historyHandling: HistoryHandling;
    }
  | { readonly type: "online" | "offline" }
  /** `document.url` changed. */
  | { readonly type: "url-changed" }
  /** The document was aborted, so its parser stops. */
  | { readonly type: "abort" }
  /** Its parser stops, and it will have no `DOMContentLoaded` or `load` event that it has not had. */
  | { readonly type: "cancel-loading" }
  /** There is a new entry at the end of the environment's `timingEntries`. */
  | { readonly type: "timing-entry" }
  /** Something broke one of the environment's policies. `element` is the one that the page named, if it did. */
  | { readonly type: "csp-violation"; readonly body: CspViolationBody; readonly element: object | undefined }
  | ServiceWorkerNotice
  /** The realm will never run again. */
  | { readonly type: "destroy" };

/** The DOM and scripts of one environment. Most environments have none. */
export interface Page {
  notify(event: PageEvent): void;
  /** Runs `steps` as one task. Microtasks wait for its end, or for the end of a listener that it calls. */
  enter(steps: () => void): unknown;
  /** For a window: runs `steps` as if a script did, so that microtasks wait for their end. */
  runAsScript?(steps: () => void): void;
  /** For a window: whether it or its document has a listener for an event that reaches it. */
  listensFor?(type: string): boolean;
  /** For a window: false if it cancels or intercepts the navigation. */
  fireNavigateEvent?(request: NavigateRequest): boolean;
  readonly hasBody?: boolean;
  readonly isParsing?: boolean;
}

/** The layer that gives documents a DOM. */
export interface PageHost {
  /**
   * Offers a new, active document. A host that returns true reads the body itself and calls
   * `completelyFinishLoading`; otherwise the model does both.
   */
  load(ua: Agent, document: Document, response: Response): boolean;
  /** Makes an IndexedDB database under a storage key. It gives the reason if that cannot be done. */
  fillDatabase(ua: Agent, key: string, name: string, description: DatabaseDescription): string | null;
  /** Runs a `javascript:` URL's script. A string result becomes the next document. */
  runJavaScriptUrl(ua: Agent, document: Document, source: string): string | null;
  /** Makes the realm for one run of a service worker. */
  createWorkerProgram(ua: Agent, worker: ServiceWorker, environment: Environment): WorkerProgram;
  /** The URL that a `Link` header's preload comes to on this screen, or null if its `media` does not match. */
  chooseLinkTarget(link: HeaderLink): string | null;
  /** What a module's text imports, or why it cannot be run. */
  outlineModule(source: string, base: Url): ModuleOutline | string;
}

/** A script's promise, which the model settles in a task of its environment. After that, further calls change nothing. */
export interface Settlers<Value> {
  resolve(value: Value): void;
  reject(error: unknown): void;
}
