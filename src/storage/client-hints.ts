import type { Agent } from "../agent/agent.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { tokensOf } from "../infra/structured-fields.ts";
import type { Document } from "../navigables/records.ts";
import type { ClearScope } from "./clear-site-data.ts";

/** Only top-level documents set hints, so only an origin's own partition has any. */
clearClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#clear-site-data-header";
export function clearClientHints(ua: Agent, { origin, partition }: ClearScope): void {
  if (origin.site === partition) ua.stores.clientHints.delete(origin.key);
}

noteAcceptedClientHints.spec =
  "https://wicg.github.io/client-hints-infrastructure/#accept-ch-cache-definition";
noteAcceptedClientHints.omits = "Sending the hints.";
export function noteAcceptedClientHints(ua: Agent, document: Document, headers: HeaderList): void {
  if (!headers.has("accept-ch") || document.navigable.container !== null || !document.origin.isTrustworthy)
    return;
  if (/"(\*|cache|cookies|clientHints)"/.test(headers.get("clear-site-data") ?? "")) return;
  const hints = tokensOf(ua.getStructuredFieldValue("Accept-CH", "list", headers)).map((hint) =>
    hint.toLowerCase(),
  );
  if (headers.has("critical-ch"))
    ua.warn("not-modelled", "Critical-CH, for which a browser asks again with its hints");
  // https://wicg.github.io/nav-speculation/prerendering.html#client-hint-cache "create or override the cached client hints set patch"
  // 1-3: nothing reads hints before activation, so the write waits in place of a cache of its own
  ua.runWhenNotPrerendering(document, () => ua.stores.clientHints.set(document.origin.key, hints));
}
