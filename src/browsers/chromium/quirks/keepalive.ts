import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { FetchParams, FetchRecord } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { type Refusal, refusal } from "../../../fetch/response.ts";
import { keepaliveBudgetTakenAtStart } from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";
import { isKeptByBrowser } from "./loaders.ts";
import { hasEmbeddedCredentials } from "./requests.ts";
import { asksForUpgrades } from "./upgrades.ts";

declare module "../../../fetch/records.ts" {
  interface FetchController {
    /** For `keepalive-ignores-abort`, the fetch that the page can only let go of. */
    handedOver?: FetchParams;
    /** For `keepalive-ignores-abort`, whether the page aborted it before it had a response. */
    isForsaken?: boolean;
    /** For `keepalive-body-ends-with-page`, whether its response has reached the page. */
    hasResponded?: boolean;
  }
}

function isOrphan({ keepalive, client }: Request): boolean {
  return keepalive && client?.fetchGroup.isTerminated === true;
}

/** Runs steps as a response's head reaches its page. It is the page that checks integrity. */
function onResponse(steps: (ua: Agent, fetchParams: FetchParams) => void): Replacements {
  return (base) => ({
    fetchResponseHandover(ua, fetchParams, response) {
      base.fetchResponseHandover(ua, fetchParams, response);
      steps(ua, fetchParams);
    },

    verifyIntegrity(ua, fetchParams, response) {
      steps(ua, fetchParams);
      return base.verifyIntegrity(ua, fetchParams, response);
    },
  });
}

/** Ends some of a group's keepalive fetches with the group. A deferred fetch has no page to begin with. */
function endingWithGroup(ends: (record: FetchRecord) => boolean): Replacements {
  return (base) => ({
    cancelFetchesOfGroup(ua, group) {
      for (const record of [...group.fetchRecords]) {
        const { request, controller } = record;
        if (isOrphan(request) && request.source !== "deferred" && ends(record))
          ua.terminateFetchController(controller);
      }
      return base.cancelFetchesOfGroup(ua, group);
    },
  });
}

const bodyEndsWithPage: Quirk = {
  id: "keepalive-body-ends-with-page",
  summary:
    "Once its page is gone, a keepalive request waits for the head of its response, and hangs up on the body.",
  source: "observed",
  algorithms: (base) => ({
    ...endingWithGroup(
      ({ request, controller }) => isKeptByBrowser(request) && controller.hasResponded === true,
    )(base),
    ...onResponse((ua, { request, controller }) => {
      controller.hasResponded = true;
      if (isOrphan(request)) ua.dropConnection(controller);
    })(base),
  }),
};

const endsWithWorker: Quirk = {
  id: "keepalive-ends-with-worker",
  summary: "A worker's keepalive requests end with the worker.",
  source: "observed",
  breaks: {
    "keepalive-survives": "The keepalive requests of a worker end with it, and any other 30 s later",
  },
  algorithms: endingWithGroup(({ request }) => !isKeptByBrowser(request)),
};

const budgetTakenAtStart: Quirk = {
  ...keepaliveBudgetTakenAtStart,
  after: ["no-credentials-in-subresource-url"],
};

const ignoresAbort: Quirk = {
  id: "keepalive-ignores-abort",
  summary: "Aborting a keepalive `fetch()` before its response rejects the promise, but the request goes on.",
  source: "observed",
  needs: [bodyEndsWithPage.id, budgetTakenAtStart.id],
  breaks: {
    "keepalive-bounded": "An aborted request gives back its share of the budget, and goes on",
    "timing-once": "A keepalive fetch that its page has aborted goes on, and gets no timing entry",
  },
  algorithms: (base) => ({
    addFetchRecord(ua, fetchParams) {
      const { request, controller } = fetchParams;
      if (isKeptByBrowser(request) && request.source === "fetch") controller.handedOver = fetchParams;
      base.addFetchRecord(ua, fetchParams);
    },

    abortFetchController(ua, controller, error) {
      const { handedOver } = controller;
      if (!handedOver || controller.hasResponded) return base.abortFetchController(ua, controller, error);
      handedOver.request.keepaliveBytes = 0;
      controller.isForsaken = true;
    },

    ...onResponse((ua, { controller }) => {
      if (controller.isForsaken) ua.dropConnection(controller);
    })(base),
  }),
};

const orphanTakesMixedContent: Quirk = {
  id: "keepalive-follows-to-mixed-content",
  summary: "Once its page is gone, a keepalive request follows a redirect to an insecure URL.",
  source: "observed",
  breaks: {
    "no-mixed-content": "A keepalive request whose page is gone follows a redirect to mixed content",
  },
  algorithms: (base) => ({
    blockMixedContent: (ua, request) => (isOrphan(request) ? null : base.blockMixedContent(ua, request)),

    blockMixedContentResponse: (ua, request, response) =>
      isOrphan(request) ? null : base.blockMixedContentResponse(ua, request, response),
  }),
};

function blockBeacon(ua: Agent, beacon: Request): Refusal | null {
  if (hasEmbeddedCredentials(beacon)) return refusal("redirect-userinfo");
  return asksForUpgrades(beacon) ? null : ua.blockMixedContent(beacon);
}

const beaconReportsBlocking: Quirk = {
  id: "beacon-reports-blocking",
  summary:
    "`sendBeacon()` returns false for mixed content and for a URL with credentials, unless CSP blocks it first.",
  source: "third_party/blink/renderer/core/loader/ping_loader.cc: SendBeaconCommon",
  needs: ["csp-checked-at-call"],
  algorithms: (base) => ({
    admitBeacon(ua, beacon) {
      ua.reportCspViolationsForRequest(beacon);
      if (ua.blockRequestByCsp(beacon)) return true;
      return blockBeacon(ua, beacon) === null && base.admitBeacon(ua, beacon);
    },

    explainRefusedBeacon: (ua, beacon) => blockBeacon(ua, beacon) ?? base.explainRefusedBeacon(ua, beacon),
  }),
};

export const keepalive = [
  bodyEndsWithPage,
  endsWithWorker,
  budgetTakenAtStart,
  ignoresAbort,
  orphanTakesMixedContent,
  beaconReportsBlocking,
];
