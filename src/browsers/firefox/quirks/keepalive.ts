import type { FetchRecord } from "../../../fetch/records.ts";
import { refusal } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { keepaliveBudgetTakenAtStart } from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../agent/agent.ts" {
  interface AgentState {
    /** For `keepalive-fetch-limit`, the keepalive fetches that may still be in flight. */
    keepaliveFetches?: FetchRecord[];
  }
}

const budgetTakenAtStart: Quirk = {
  ...keepaliveBudgetTakenAtStart,
  source: "dom/fetch/Fetch.cpp: FetchUtil::IncrementPendingKeepaliveRequestSize",
};

const beaconsUnlimited: Quirk = {
  id: "beacons-have-no-budget",
  summary: "`sendBeacon()` sends a body of any size, and takes nothing from the 64 KiB of keepalive fetches.",
  source: "observed",
  breaks: { "keepalive-bounded": "Beacons have no budget" },
  algorithms: (base) => ({
    isSubjectToKeepaliveQuota: (ua, request) =>
      request.source === "fetch" && base.isSubjectToKeepaliveQuota(ua, request),
  }),
};

const beaconReportsBlocking: Quirk = {
  id: "blocked-beacon-returns-false",
  summary: "`sendBeacon()` returns false if CSP forbids its URL, or if that is mixed content.",
  source: "observed",
  algorithms: (base) => ({
    sendBeacon(ua, client, input, data) {
      if (!base.sendBeacon(ua, client, input, data)) return false;
      const request = ua.createBeaconRequest(client, input, data);
      const isMixed = !ua.shouldUpgradeRequest(request) && ua.blockMixedContent(request) !== null;
      return !isMixed && !ua.violatesCsp(request, { ...client.policyContainer, monitoredCspList: [] });
    },
  }),
};

const FETCHES_PER_ORIGIN = 256;

const fetchLimit: Quirk = {
  id: "keepalive-fetch-limit",
  summary: "The pages of an origin can have at most 256 keepalive fetches in flight between them.",
  source: "observed",
  algorithms: (base) => ({
    prepareRequest(ua, params) {
      const { keepalive, source, urlList, origin } = params.request;
      const refused = base.prepareRequest(ua, params);
      if (refused || !keepalive || source !== "fetch" || urlList.length > 1) return refused;
      const open = (ua.keepaliveFetches ?? []).filter(
        ({ request, controller }) => !request.done && controller.state === "ongoing",
      );
      ua.keepaliveFetches = open;
      if (open.filter(({ request }) => isSameOrigin(request.origin, origin)).length >= FETCHES_PER_ORIGIN)
        return refusal("keepalive-count", `${FETCHES_PER_ORIGIN} for an origin`);
      open.push(params);
      return null;
    },
  }),
};

const noPings: Quirk = {
  id: "no-link-pings",
  summary: "A link's `ping` attribute sends nothing.",
  source: "observed",
  lacks: "a link's ping attribute",
  algorithms: () => ({ auditHyperlink: (ua) => ua.warn("browser-lacks", "a link's ping attribute") }),
};

export const keepalive = [budgetTakenAtStart, beaconsUnlimited, beaconReportsBlocking, fetchLimit, noPings];
