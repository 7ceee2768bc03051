import { type CspPolicy, hasKeyword } from "../../../fetch/csp-syntax.ts";
import { cspCheckedFirst, integrityPolicyForScripts } from "../../common/csp.ts";
import { adjustingRequest } from "../../common/elements.ts";
import type { Quirk } from "../../quirk.ts";

function withoutSocketSources(policy: CspPolicy): CspPolicy {
  const kept = (sources: readonly string[]) => sources.filter((source) => !/^wss?:/i.test(source));
  return {
    ...policy,
    forSockets: policy,
    directives: new Map([...policy.directives].map(([name, sources]) => [name, kept(sources)])),
  };
}

const socketSources: Quirk = {
  id: "csp-socket-sources",
  summary: "A `ws:` or `wss:` source in a Content Security Policy matches no HTTP URL.",
  source: "observed",
  algorithms: (base) => ({
    createPolicyContainerFromResponse(ua, response, url) {
      const container = base.createPolicyContainerFromResponse(ua, response, url);
      return {
        ...container,
        cspList: container.cspList.map(withoutSocketSources),
        monitoredCspList: container.monitoredCspList.map(withoutSocketSources),
      };
    },
  }),
};

const checkedFirst: Quirk = {
  ...cspCheckedFirst,
  source: "third_party/blink/renderer/core/loader/base_fetch_context.cc: BaseFetchContext::CanRequest",
};

const WORKER_DIRECTIVES = ["worker-src", "child-src", "script-src", "default-src"];

/** A prefetch may be for a worker, and the keyword lets a script add any. */
const dynamicAllowsPrefetch: Quirk = {
  id: "strict-dynamic-allows-prefetch",
  summary: "A Content Security Policy whose `'strict-dynamic'` covers workers allows any prefetch.",
  source: "observed",
  algorithms: (base) => ({
    cspAllowsResourceHint(ua, policy, request, url) {
      const sources = WORKER_DIRECTIVES.map((name) => policy.directives.get(name)).find(Boolean);
      return (
        hasKeyword(sources ?? [], "'strict-dynamic'") || base.cspAllowsResourceHint(ua, policy, request, url)
      );
    },
  }),
};

const dynamicBlocksPreload: Quirk = {
  id: "strict-dynamic-blocks-preload",
  summary:
    "Under `'strict-dynamic'`, a script's preload that is in the markup needs a nonce, as the script does.",
  source: "observed",
  algorithms: adjustingRequest((request, load) => {
    if (load.isInMarkup) request.parserMetadata = "parser-inserted";
  }),
};

const sandboxedWorker: Quirk = {
  id: "csp-sandboxes-worker",
  summary: "The CSP `sandbox` directive on a worker's script gives the worker an opaque origin.",
  source: "observed",
  algorithms: (base) => ({
    setUpWorkerEnvironment(ua, owner, init) {
      const worker = base.setUpWorkerEnvironment(ua, owner, init);
      const isSandboxed = ua.cspDerivedSandboxFlags(worker.policyContainer).has("origin");
      return isSandboxed ? Object.assign(worker, { origin: ua.newOpaqueOrigin() }) : worker;
    },
  }),
};

export const csp = [
  socketSources,
  checkedFirst,
  dynamicAllowsPrefetch,
  dynamicBlocksPreload,
  sandboxedWorker,
  integrityPolicyForScripts,
];
