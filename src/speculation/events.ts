import type { ReasonCode } from "../agent/reasons.ts";
import type { Url } from "../infra/url.ts";
import type { Eagerness, SpeculationKind, Tag } from "./rules.ts";
import type { SearchVariance } from "./search-variance.ts";

/** `owner` is the document that holds the rules. State changes of records and prerenders are `transition` events. */
export type SpeculationEvent =
  | { type: "rules-added"; owner: number; ruleSet: number; rules: number }
  | { type: "rules-removed"; owner: number; ruleSet: number }
  /** A set, a list, a rule or one URL of a rule was dropped. `where` is a path such as `prefetch[1]`. */
  | { type: "rules-dropped"; owner: number; where: string; reason: ReasonCode; detail: string }
  /** A pass has discarded what nobody wants, and is about to start what is due. */
  | {
      type: "speculation-pass";
      owner: number;
      due: readonly { readonly kind: SpeculationKind; readonly url: Url; readonly hint: SearchVariance }[];
    }
  | { type: "speculation-skipped"; owner: number; kind: SpeculationKind; url: Url; reason: ReasonCode }
  | {
      type: "prefetch-started";
      record: number;
      owner: number;
      url: Url;
      kind: SpeculationKind;
      eagerness: Eagerness;
      hint: SearchVariance;
      needsAnonymity: boolean;
      tags: readonly Tag[];
    }
  | { type: "prefetch-discarded"; record: number; url: Url; reason: ReasonCode; detail: string }
  | {
      type: "prerender-started";
      prerender: number;
      record: number;
      owner: number;
      navigable: number;
      url: Url;
    }
  | { type: "prerender-destroyed"; prerender: number; url: Url; reason: ReasonCode; detail: string }
  /** A navigation took the record's response. A prerender's own load does so without using it up. */
  | { type: "speculation-used"; navigation: number; record: number; url: Url; as: SpeculationKind }
  /** A navigation passed the record by. `url` is the record's. */
  | { type: "speculation-unused"; navigation: number; record: number; url: Url; reason: ReasonCode }
  | { type: "frame-held"; navigable: number; url: Url };
