import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Url } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";
import { speculationOf } from "./records.ts";
import type { SpeculationKind } from "./rules.ts";

/** Logs why a URL is not started, unless that was also the last reason. */
export function logSkipped(
  ua: Agent,
  document: Document,
  kind: SpeculationKind,
  url: Url,
  reason: ReasonCode,
): void {
  const { skipped } = speculationOf(document);
  const key = `${kind} ${url.href}`;
  if (skipped.get(key) === reason) return;
  skipped.set(key, reason);
  ua.emit({ type: "speculation-skipped", owner: document.id, kind, url, reason });
}

export function forgetSkipped(document: Document, kind: SpeculationKind, url: Url): void {
  speculationOf(document).skipped.delete(`${kind} ${url.href}`);
}
