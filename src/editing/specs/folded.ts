/**
 * Definitions that the model holds as part of something else, so that no link of ours leads to them.
 * For each spec: an algorithm or a source file, and the keys of the passages that it holds.
 */
export const folded: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  fetch: {
    blockBadPort: ["bad-port"],
    blockResponse: ["range-status"],
    addFetchRecord: ["subresource-request", "non-subresource-request"],
    defaultAcceptValue: ["document-accept-header-value"],
    filterResponse: [
      "concept-filtered-response-basic",
      "concept-filtered-response-cors",
      "concept-filtered-response-opaque",
      "concept-filtered-response-opaque-redirect",
    ],
    "src/fetch/request.ts": ["destination-type", "request-destination-script-like", "navigation-request"],
    "src/fetch/response.ts": ["concept-network-error", "null-body-status", "ok-status", "redirect-status"],
    "src/infra/url.ts": ["local-scheme", "http-scheme"],
  },
};
