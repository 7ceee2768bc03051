import type { Connection } from "../../../agent/network.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";

declare module "../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, the connections that a prefetch has made to other sites. */
    ownConnections?: Connection[];
  }
}

/** Cuts off the redirects that are being read in the background, and even a body that a document is reading. */
export function closeNetwork({ isolatedStores, controller }: PrefetchRecord): void {
  for (const connection of isolatedStores?.ownConnections?.splice(0) ?? []) connection.cancel();
  const exchange = controller?.exchange;
  if (exchange?.request.isolatedStores && exchange.stream.state === "readable")
    exchange.error("connection-failed");
}

/** A prefetch has a network of its own for other sites. That outlasts a failure, and goes when the prefetch is forgotten. */
export const isolation: Replacements = (base) => ({
  makeHttpRequest(ua, params, request, includeCredentials) {
    const exchange = base.makeHttpRequest(ua, params, request, includeCredentials);
    if (request.isolatedStores && exchange.connection)
      (request.isolatedStores.ownConnections ??= []).push(exchange.connection);
    return exchange;
  },

  discardSpeculativeLoads(ua, document) {
    base.discardSpeculativeLoads(ua, document);
    for (const record of document.speculation?.ledger?.prefetches.values() ?? []) closeNetwork(record);
  },
});
