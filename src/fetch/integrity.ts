import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import { isLocalUrl } from "../infra/url.ts";
import type { StreamFailure } from "./body.ts";
import { hasDigest, parseIntegrityMetadata } from "./digest.ts";
import type { FetchParams } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { networkError, type Refusal, type Response, refusal } from "./response.ts";

verifyIntegrity.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
export function* verifyIntegrity(
  ua: Agent,
  { request, controller }: FetchParams,
  response: Response,
): Steps<Response> {
  if (response.error !== null) return response;
  if (response.body === null)
    return networkError(
      "integrity-mismatch",
      response.type === "opaque"
        ? "an opaque response cannot be checked; it needs crossorigin, or mode cors"
        : "the response has no readable body",
    );
  const { stream } = response.body;
  const failures: StreamFailure[] = [];
  stream.observe({
    end: () => controller.changed.fire(),
    fail(failure) {
      failures.push(failure);
      controller.changed.fire();
    },
  });
  while (stream.state === "readable") yield controller.changed;
  if (failures[0]) return networkError(failures[0].reason);
  return ua.bytesMatchIntegrity(stream.bytes, request.integrityMetadata)
    ? response
    : networkError("integrity-mismatch");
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
