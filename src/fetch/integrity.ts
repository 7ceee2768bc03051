import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import { isLocalUrl } from "../infra/url.ts";
import { type Body, bodyFromBytes } from "./body.ts";
import { hasDigest, parseIntegrityMetadata } from "./digest.ts";
import type { FetchController, FetchParams } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { networkError, type Refusal, type Response, refusal } from "./response.ts";

function whyUnreadable({ error, type }: Response): Refusal {
  const detail =
    type === "opaque"
      ? "an opaque response cannot be checked; it needs crossorigin, or mode cors"
      : "the response has no readable body";
  return error ?? refusal("integrity-mismatch", detail);
}

/** Waits for the whole of a body, in the fetch's own job. */
function* wholeBody({ stream }: Body, { changed }: FetchController): Steps<Bytes | Refusal> {
  let failure: Refusal | undefined;
  stream.observe({
    end: () => changed.fire(),
    fail({ reason }) {
      failure = refusal(reason);
      changed.fire();
    },
  });
  while (stream.state === "readable") yield changed;
  return failure ?? stream.bytes;
}

verifyIntegrity.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
verifyIntegrity.steps = "23.1-23.4";
export function* verifyIntegrity(ua: Agent, fetchParams: FetchParams, response: Response): Steps {
  const { request, controller } = fetchParams;
  const processBodyError = (why: Refusal): void => ua.fetchResponseHandover(fetchParams, networkError(why)); // 23.1
  if (response.body === null) return processBodyError(whyUnreadable(response)); // 23.2
  // Ours: a manual redirect can be followed only once its response has been handed over.
  const { nextManualRedirectSteps } = controller;
  controller.nextManualRedirectSteps = null;
  // 23.3
  const processBody = (bytes: Bytes): void => {
    // 23.3.1
    if (!ua.bytesMatchIntegrity(bytes, request.integrityMetadata))
      return processBodyError(refusal("integrity-mismatch"));
    response.body = bodyFromBytes(bytes); // 23.3.2
    controller.nextManualRedirectSteps = nextManualRedirectSteps; // Ours
    ua.fetchResponseHandover(fetchParams, response); // 23.3.3
  };
  const read = yield* wholeBody(response.body, controller); // 23.4
  if ("reason" in read) processBodyError(read);
  else processBody(read);
}

bytesMatchIntegrity.spec =
  "https://w3c.github.io/webappsec-subresource-integrity/#does-response-match-metadatalist";
export function bytesMatchIntegrity(_ua: Agent, bytes: Bytes, metadata: string): boolean {
  const digests = parseIntegrityMetadata(metadata);
  const strongest = digests
    .map(({ algorithm }) => algorithm)
    .sort()
    .at(-1);
  return (
    digests.length === 0 ||
    digests.some((digest) => digest.algorithm === strongest && hasDigest(bytes, digest))
  );
}

blockByIntegrityPolicy.spec =
  "https://w3c.github.io/webappsec-subresource-integrity/#should-request-be-blocked-by-integrity-policy";
blockByIntegrityPolicy.omits = "Reports.";
export function blockByIntegrityPolicy(_ua: Agent, request: Request): Refusal | null {
  if (!request.policyContainer.integrityDestinations.includes(request.destination)) return null;
  const isChecked =
    request.mode !== "no-cors" && parseIntegrityMetadata(request.integrityMetadata).length > 0;
  return isChecked || isLocalUrl(currentUrl(request)) ? null : refusal("integrity-policy");
}
