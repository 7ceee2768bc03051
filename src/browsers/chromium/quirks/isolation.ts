import type { Connection } from "../../../agent/network.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { PrefetchRecord } from "../../../speculation/records.ts";

declare module "../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, a prefetch's connections to other sites, while their responses are still coming. */
    ownConnections?: Set<Connection>;
  }
}

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, it is served by a prefetch that went to another site. */
    isFromIsolation?: boolean;
  }
}

/** Cuts off the redirects that are being read in the background, and even a body that a document is reading. */
export function closeNetwork({ isolatedStores, controller }: PrefetchRecord): void {
  for (const connection of isolatedStores?.ownConnections ?? []) connection.cancel();
  const exchange = controller?.exchange;
  if (exchange?.request.isolatedStores && exchange.stream.state === "readable")
    exchange.error("connection-failed");
}

/** A prefetch has a network of its own for other sites. That outlasts a failure, and goes when the prefetch is forgotten. */
export const isolation: Replacements = (base) => ({
  makeHttpRequest(ua, params, includeCredentials) {
    const exchange = base.makeHttpRequest(ua, params, includeCredentials);
    const { connection, request } = exchange;
    if (request.isolatedStores === null || connection === null) return exchange;
    const busy = (request.isolatedStores.ownConnections ??= new Set()).add(connection);
    exchange.onClose(() => busy.delete(connection));
    return exchange;
  },

  consumePrefetchRecord(ua, navigation, record) {
    navigation.isFromIsolation = record.isolatedStores !== null;
    return base.consumePrefetchRecord(ua, navigation, record);
  },

  /** Whether it was served hangs on another site's cookies, so no page that could tell stays in its group. */
  leaveActiveDocument(ua, navigation) {
    const hasLeft = base.leaveActiveDocument(ua, navigation);
    if (hasLeft && navigation.isFromIsolation) {
      const { navigable } = navigation;
      navigable.tab.group = { eventLoops: new Map() };
      navigable.tab.opener = null;
      navigable.targetName = "";
    }
    return hasLeft;
  },

  discardSpeculativeLoads(ua, document) {
    base.discardSpeculativeLoads(ua, document);
    for (const record of document.speculation?.ledger?.prefetches.values() ?? []) closeNetwork(record);
  },
});
