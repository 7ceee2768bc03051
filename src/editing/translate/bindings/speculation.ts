import {
  type Candidate,
  type Document,
  type Environment,
  inclusiveDescendantDocuments,
  type Navigable,
  type PrefetchRecord,
  type Prerender,
  present,
  type Response,
  responseOfRecord,
  type SearchVariance,
  type SpeculationRule,
  speculationOf,
  type Tab,
} from "../../../model-entry.ts";
import { ua } from "./ambient.ts";

export const prefetching = {
  "document/prefetch records": (document: Document): readonly PrefetchRecord[] =>
    speculationOf(document).prefetchRecords,
  // A record that has been used, or has expired, has left its document's list as a completed one.
  "prefetch record/state": (record: PrefetchRecord): "ongoing" | "completed" | "canceled" =>
    record.state === "discarded" ? "canceled" : record.state === "ongoing" ? "ongoing" : "completed",
  "prefetch record/response": (record: PrefetchRecord): Response | null => responseOfRecord(record),
  "speculation rule/no-vary-search hint": (rule: SpeculationRule): SearchVariance => rule.hint,
  "speculative load candidate/no-vary-search hint": (candidate: Candidate): SearchVariance =>
    candidate.rule.hint,
  "speculative load candidate/eagerness": (candidate: Candidate): SpeculationRule["eagerness"] =>
    candidate.rule.eagerness,
  "prefetch candidate": (candidate: Candidate): boolean => candidate.rule.kind === "prefetch",
  "prerender candidate": (candidate: Candidate): boolean => candidate.rule.kind === "prerender",
  "prerender candidate/should block scripts": (candidate: Candidate): boolean =>
    candidate.rule.shouldBlockScripts,
  "current high resolution time": (_global: Environment): number => ua.now,
};

export const prerendering = {
  "prerendering navigable": (navigable: Navigable): boolean => navigable.tab.prerender !== null,
  "prerendering traversable": [
    (navigable: Navigable): boolean => navigable.container === null && navigable.tab.prerender !== null,
    (prerender: Prerender | null): boolean => prerender !== null,
  ],
  "navigable/top-level traversable": (navigable: Navigable): Navigable => navigable.tab.navigable,
  "navigable/active window": (navigable: Navigable): Environment => navigable.activeDocument.environment,
  "document/is initial about:blank": (document: Document): boolean => document.isInitialAboutBlank,
  "document/inclusive descendant navigables": (document: Document): Navigable[] =>
    inclusiveDescendantDocuments(document).map(({ navigable }) => navigable),
  "traversable navigable/current session history step": (tab: Tab): number => tab.currentStep,
  as: [
    (tab: Tab): Navigable => tab.navigable,
    (prerender: Prerender): Navigable => present(prerender.tab).navigable,
  ],
};
