/** https://fetch.spec.whatwg.org/#connection-timing-info */
export interface ConnectionTimingInfo {
  readonly domainLookupStartTime: number;
  readonly domainLookupEndTime: number;
  readonly connectionStartTime: number;
  readonly connectionEndTime: number;
  /** Null without TLS. */
  readonly secureConnectionStartTime: number | null;
  alpnNegotiatedProtocol: string;
}

/** How a service worker's static routes dealt with a request. https://w3c.github.io/ServiceWorker/#service-worker-timing-info */
export interface ServiceWorkerTimingInfo {
  readonly workerRouterEvaluationStart: number;
  workerCacheLookupStart: number | null;
  /** These two are empty if no route matched. */
  workerMatchedRouterSource: string;
  workerFinalRouterSource: string;
}

/** Times are the agent's, and null for what has not happened. https://fetch.spec.whatwg.org/#fetch-timing-info */
export interface TimingInfo {
  startTime: number;
  postRedirectStartTime: number;
  redirectStartTime: number | null;
  redirectEndTime: number | null;
  finalServiceWorkerStartTime: number | null;
  finalNetworkRequestStartTime: number | null;
  firstInterimNetworkResponseStartTime: number | null;
  finalNetworkResponseStartTime: number | null;
  endTime: number | null;
  finalConnectionTimingInfo: ConnectionTimingInfo | null;
  serviceWorkerTimingInfo: ServiceWorkerTimingInfo | null;
  serverTimingHeaders: readonly string[];
  renderBlocking: boolean;
}

/** https://fetch.spec.whatwg.org/#response-body-info */
export interface BodyInfo {
  encodedSize: number;
  decodedSize: number;
  contentType: string;
  contentEncoding: string;
}

/** What Resource Timing makes an entry from. */
export interface TimingEntry {
  readonly name: string;
  readonly initiatorType: string;
  /** Whether Timing-Allow-Origin withheld the details. */
  readonly isOpaque: boolean;
  readonly timing: Readonly<TimingInfo>;
  readonly cacheState: string;
  readonly bodyInfo: Readonly<BodyInfo>;
  readonly responseStatus: number;
}

export function createTimingInfo(startTime: number): TimingInfo {
  return {
    startTime,
    postRedirectStartTime: startTime,
    redirectStartTime: null,
    redirectEndTime: null,
    finalServiceWorkerStartTime: null,
    finalNetworkRequestStartTime: null,
    firstInterimNetworkResponseStartTime: null,
    finalNetworkResponseStartTime: null,
    endTime: null,
    finalConnectionTimingInfo: null,
    serviceWorkerTimingInfo: null,
    serverTimingHeaders: [],
    renderBlocking: false,
  };
}
