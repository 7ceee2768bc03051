// Where the model's code is not literally the spec's.

/** How one of our functions stands to the steps that it carries out. */
export interface Part {
  /** Which results of its algorithm it can return: any, or only network errors. A part that is not listed returns none. */
  readonly exits?: "all" | "errors";
  /** What it returns in place of the spec's results, by their code, as `network error` or as `nothing`. */
  readonly gives?: Readonly<Record<string, string>>;
  /** It returns the value that its steps leave in the first of these variables. The others are set along with that. */
  readonly result?: readonly string[];
  /** The code for variables, or for fields such as `response's status`, that it has under another name. It is "" for one that it has only in another form. */
  readonly variables?: Readonly<Record<string, string>>;
  /** Its spelling of the spec's strings, where that is another. */
  readonly words?: Readonly<Record<string, string>>;
  /** Whether all its steps are those of a function inside it. */
  readonly isInner?: true;
  /** The private declarations of its file that the table's functions may use there. */
  readonly helpers?: readonly string[];
  /** It returns every network error early. This is the test for those that the text has returned by then. */
  readonly returnsError?: string;
  /** Whether its own early returns are refusals, after which no step of the text is meant to run. */
  readonly refuses?: true;
  /** The code for the name of its work in schedule keys, and the kind of the tasks that it queues. */
  readonly tasks?: { readonly actor: string; readonly kind: string };
  /** Parameters that it may change without its caller seeing. */
  readonly copies?: readonly string[];
}

const callbacks = [
  "processRequestBodyChunkLength",
  "processRequestEndOfBody",
  "processEarlyHintsResponse",
  "processResponse",
  "processResponseEndOfBody",
  "processResponseConsumeBody",
];

/** The methods and constructors of the JavaScript API, by our name for their `this`. */
const selves = {
  headers: "constructHeaders headersDelete headersGet headersGetSetCookie headersHas headersSet",
  requestObject: "applyRequestHeaders applyRequestBody requestClone",
  responseObject: "responseClone",
  client: "validateDeferredRequest enforceDeferredFetchQuota",
};

const reading = (kind: string): Part => ({
  tasks: { actor: "reading.actor", kind },
  variables: {
    taskDestination: "reading.destination",
    ...Object.fromEntries(
      ["processBody", "processBodyChunk", "processEndOfBody", "processBodyError"].map((name) => [
        name,
        `reading.${name}`,
      ]),
    ),
  },
});

const startOfLoad: Part = { refuses: true, gives: { nothing: '"proposal"' } };

const apiParts: Readonly<Record<string, Part>> = {
  ...Object.fromEntries(
    Object.entries(selves).flatMap(([self, names]) =>
      names.split(" ").map((name) => [name, { variables: { this: self } }]),
    ),
  ),
  constructRequest: {
    variables: {
      this: "requestObject",
      "this's relevant settings object": "client",
      "this's relevant realm": "undefined",
    },
  },
  bodyTextStream: {
    variables: { this: "object", "this's body's stream": "realm.readableOf(present(bodyOf(object)))" },
  },
  bodyFormData: { variables: { this: "object" }, isInner: true },
  getRequestReferrer: { variables: { "this's request": "request" } },
  constructResponse: { variables: { this: "responseObject", "this's relevant realm": "undefined" } },
  createRequestObject: { variables: { realm: "undefined" } },
  createResponseObject: { variables: { realm: "undefined" } },
  fetchLater: { variables: { this: "client", activated: "" } },
  copyRequestForClient: {
    variables: {
      "this's relevant settings object": "client",
      "request's origin": 'request.mode === "navigate" ? request.origin : client.origin',
    },
  },
  initializeResponse: {
    variables: { "response's response": "response", "response's headers": "responseObject.headers" },
  },
  fetchMethod: { variables: { this: "client", relevantRealm: "undefined" }, gives: { p: "null" } },
  consumeBody: { gives: { promise: "promise.value" } },
  collectHttpQuotedString: { exits: "all", variables: { position: "scanner", input: "scanner.input" } },
  splitHeaderValue: { exits: "all" },
  incrementallyReadBody: reading("networking"),
  incrementallyReadLoop: reading("networking"),
  fullyReadBody: reading("read-body"),
};

export const parts: Readonly<Record<string, Part>> = {
  ...apiParts,
  fetch: {
    variables: {
      ...Object.fromEntries(callbacks.map((name) => [name, `callbacks.${name} ?? null`])),
      useParallelQueue: "callbacks.useParallelQueue ?? false",
      crossOriginIsolatedCapability: "false",
    },
  },
  // A group knows a record by its fetch params.
  addFetchRecord: { variables: { record: "record" } },
  prepareRequest: { variables: { response: "refused" } },
  blockBadPort: { helpers: ["badPorts"] },
  obtainResponse: { exits: "all", variables: { "request's current URL's origin": "origin" } },
  awaitPreloadedResponse: { exits: "all" },
  applyResponseTainting: { result: ["response"] },
  blockRequest: { result: ["response"] },
  blockResponse: { result: ["response", "internalResponse"] },
  verifyIntegrity: {
    exits: "all",
    variables: { processBodyError: '(): void => processBodyError(response.error ?? refusal("proposal"))' },
  },
  reportFetchTiming: { exits: "all" },
  blobFetch: {
    exits: "all",
    variables: {
      "request's current URL's blob URL entry": "request.blobEntry ?? ua.resolveBlobUrl(currentUrl(request))",
    },
  },
  overrideFetch: { words: { "scheme fetch": "scheme-fetch", "HTTP fetch": "http-fetch" } },
  abortFetchController: { variables: { serializedError: "error" } },
  determineNetworkPartitionKey: {
    variables: {
      "environment's top-level origin": "environment.topLevelOrigin",
      "environment's top-level creation URL": "(environment as ReservedEnvironment).topLevelCreationUrl",
    },
  },
  askServiceWorker: { exits: "errors", variables: { internalResponse: "unfiltered(response)" } },
  checkServiceWorkerResponse: { exits: "errors" },
  runPreflight: { exits: "all" },
  handleRedirectResponse: { exits: "all", result: ["response"] },
  followRedirect: { exits: "all", result: ["response"] },
  checkRedirect: { exits: "errors" },
  httpNetworkOrCacheFetch: {
    returnsError: 'isOneOf(["only-if-cached-miss", "aborted", "terminated"], response.error?.reason ?? "")',
  },
  respondFromCacheOrNetwork: { exits: "errors", variables: { request: "fetchParams.request" } },
  handleUnauthorized: {
    exits: "errors",
    result: ["response"],
    variables: { includeCredentials: "response.requestIncludesCredentials" },
  },
  answerChallenge: { exits: "errors", result: ["response"] },
  fetchWithAuthentication: { exits: "errors", result: ["response"] },
  handleProxyChallenge: { exits: "errors" },
  corsPreflightFetch: { variables: { "max-age": "" } },
  extractPreflightGrant: { exits: "errors", gives: { "network error": '"failure"' } },
  admitKeepaliveRequest: {
    exits: "errors",
    gives: { "network error": "false" },
    variables: { httpRequest: "request" },
  },
  referrerPolicyHidesOrigin: { result: ["serializedOrigin"], gives: { '"null"': "true" } },
  rewriteMethodOnRedirect: { variables: { "internalResponse's status": "status" } },
  httpNetworkFetch: { variables: { stream: "exchange.stream" } },
  receiveResponseHead: { variables: { "fetchParams's cross-origin isolated capability": "false" } },
  clampConnectionTimingInfo: { variables: { crossOriginIsolatedCapability: "false" } },
  receiveBodyBytes: { variables: { buffer: "exchange" } },
  obtainConnection: { variables: { new: "newConnection" } },
  cloneBody: { variables: { "body's stream": "body.readable" } },
  processRequestBodySent: {
    exits: "all",
    variables: { body: "fetchParams.request.body", "bytes's length": "length" },
  },
  processInterimResponse: {
    variables: { status: "head.status", "timingInfo's final network-response start time": "ua.now" },
  },
  parseReferrerPolicyHeader: { variables: { "response's header list": "headerList" } },
  determineSameSiteMode: {
    // The cookie RFC mends step 5, and browsers differ on it, so the taint is read through a part.
    variables: { "request's redirect-taint": "" },
    gives: { '"strict-or-less"': '"strict"', '"lax-or-less"': '"lax"', '"unset-or-less"': '"none"' },
  },
  checkPreflightGrant: { exits: "errors" },
  storePreflightGrant: { variables: { "max-age": "maxAge / 1000" } },
  createCacheEntry: { variables: { "max-age": "maxAge / 1000" } },

  terminateFetchGroup: { variables: { fetchGroup: "group" } },
  cancelFetchesOfGroup: { variables: { fetchGroup: "group" } },
  abortDeferredFetch: { variables: { deferredRecord: "record" } },
  quotaChargedForRecord: { variables: { deferredRecord: "record" } },
  availableDeferredFetchQuota: { variables: { "navigable's active document": "activeDocument" } },
  baseDeferredFetchQuota: { exits: "all" },
  referrerSourceOfClient: {
    exits: "errors",
    gives: { '"no-referrer"': '"no-referrer"' },
    result: ["referrerSource"],
  },
  determineRequestReferrer: { refuses: true },
  startReferrerInitiatedNavigationalPrefetch: startOfLoad,
  startReferrerInitiatedNavigationalPrerender: startOfLoad,
  applyReferrerPolicy: { exits: "all" },
  startRegister: { copies: ["scopeURL", "scriptURL"] },
  stripUrlForReferrer: { copies: ["url"] },
};

/** Values that the spec gives a field, and that no record of the model ever has. */
export const absentValues: Readonly<Record<string, readonly string[]>> = {
  "request/mode": ["webtransport"],
  "request/origin": ["client"],
  "request/policy container": ["client"],
};

/** The types whose parsers give null for failure. */
export const failsAsNull: readonly string[] = [
  "Url",
  "MimeType",
  "ByteRange",
  "DataUrlStruct",
  "BlobUrlEntry",
  "StructuredFieldValue",
];

/** Algorithms that stand for a step and do more than it says. A translation that does not call one would lose that. */
export const fullerAlgorithms: readonly string[] = ["appendPurposeHeader", "reportTiming", "wholeBody"];

/** Records that have null for a time that has not come, where the spec has 0. */
export const zeroIsNull: readonly string[] = ["TimingInfo"];

/** The algorithms in which `response` may be a filtered response, which in the model is a copy of its internal one. */
export const filteringAlgorithms: readonly string[] = ["concept-main-fetch", "fetch-finale"];

/** Variables and fields that hold header names, which the model may have put in lower case. */
export const headerNameLists: readonly string[] = ["headerNames", "corsExposedHeaderNameList"];
