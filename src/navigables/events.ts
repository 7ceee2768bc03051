import type { ReasonCode } from "../agent/reasons.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { HistoryHandling } from "./navigation-record.ts";
import type { DocumentSource, Visibility } from "./records.ts";

/** A document's state changes are `transition` events. */
export type NavigableEvent =
  | {
      type: "navigable-created";
      navigable: number;
      name: string;
      /** The document that holds its element, for a frame. */
      parent: number | null;
      opener: number | null;
      isPrerender: boolean;
      allow: string | null;
      sandbox: string | null;
    }
  | { type: "navigable-destroyed"; navigable: number }
  | {
      type: "navigation-started";
      navigation: number;
      navigable: number;
      url: Url;
      method: "GET" | "POST";
      source: number | null;
      historyHandling: HistoryHandling;
    }
  /** With a null reason, it put a document into its navigable. */
  | { type: "navigation-ended"; navigation: number; reason: ReasonCode | null; detail: string }
  | {
      type: "document-created";
      document: number;
      navigable: number;
      url: Url;
      origin: Origin;
      isInitialAboutBlank: boolean;
      /** Why it is an error page, if it is one. */
      error: ReasonCode | null;
      detail: string;
      /** The features that its permissions policy allows. */
      features: readonly string[];
    }
  /** It became its navigable's active document: a new one, or one from a cache or a prerender. */
  | { type: "document-activated"; document: number; navigable: number; url: Url; source: DocumentSource }
  /** It lost a fetch, or the rest of its own body, to an abort. */
  | { type: "document-aborted"; document: number }
  /** Why a tab's page does not go into the back/forward cache, is taken out of it, or has to be loaded again. */
  | {
      type: "document-not-kept";
      document: number;
      when: "leaving" | "cached" | "returning";
      reason: ReasonCode;
      detail: string;
    }
  | { type: "url-changed"; document: number; url: Url }
  | { type: "visibility-changed"; navigable: number; visibility: Visibility }
  | { type: "tab-closing"; navigable: number }
  | { type: "tab-discarded"; navigable: number };
