import type { Connection } from "../../../../agent/network.ts";
import type { PrefetchRecord } from "../../../../speculation/records.ts";
import type { Quirk } from "../../../quirk.ts";

declare module "../../../../storage/stores.ts" {
  interface Stores {
    /** A prefetch's connections to other sites, while their responses are still coming. */
    ownConnections?: Set<Connection>;
  }
}

declare module "../../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** It is served by a prefetch that went to another site. */
    isFromIsolation?: boolean;
  }
}

/** Cuts off the redirects that are being read in the background, and even a body that a document is reading. */
export function closeNetwork({ isolatedStores, fetchController }: PrefetchRecord): void {
  if (!isolatedStores?.ownConnections) return;
  for (const connection of isolatedStores.ownConnections) connection.cancel();
  const exchange = fetchController?.exchange;
  if (exchange?.request.isolatedStores && exchange.stream.state === "readable")
    exchange.error("connection-failed");
}

const ownNetwork: Quirk = {
  id: "cross-site-prefetch-has-own-network",
  summary:
    "A prefetch's connections to other sites are closed when its rule or its page goes, even if a document is still reading from one.",
  source: "observed",
  needs: ["speculation-tried-once", "bodies-read-in-background"],
  algorithms: (base) => ({
    makeHttpRequest(ua, fetchParams, includeCredentials) {
      const exchange = base.makeHttpRequest(ua, fetchParams, includeCredentials);
      const { connection, request } = exchange;
      if (request.isolatedStores === null || connection === null) return exchange;
      const busy = (request.isolatedStores.ownConnections ??= new Set()).add(connection);
      exchange.onClose(() => busy.delete(connection));
      return exchange;
    },

    discardSpeculativeLoads(ua, document) {
      base.discardSpeculativeLoads(ua, document);
      for (const record of document.speculation?.attempts?.prefetches.values() ?? []) closeNetwork(record);
    },
  }),
};

const newGroup: Quirk = {
  id: "cross-site-prefetch-cuts-opener",
  summary:
    "A page that is served by a cross-site prefetch gets a new browsing context group, so no other tab can tell that it was.",
  source: "observed",
  after: ["prefetch-serves-again"],
  algorithms: (base) => ({
    consumePrefetchRecord(ua, navigation, record) {
      navigation.isFromIsolation = record.isolatedStores !== null;
      base.consumePrefetchRecord(ua, navigation, record);
    },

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
  }),
};

export const isolation = [ownNetwork, newGroup];
