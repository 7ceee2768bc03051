import { held, mutant, post, routes, twice, without } from "./mutant.ts";

const callbacksIgnoreTheirDocument = () => ({
  queueFetchTask: (ua, run, _destination, actor, kind) => ua.runtime.soon(actor, kind, run),
});

export default [
  mutant(
    "no-orphans",
    "still open",
    without("cancelFetchesOfGroup", false),
    "fetch: /held\nclose: tab",
    held,
  ),
  mutant(
    "no-orphans",
    "was sent for",
    without("cancelFetchesOfGroup", false),
    "fetch: /, settle: false\nclose: tab",
  ),
  mutant("no-orphans", "callback", callbacksIgnoreTheirDocument, "fetch: /held\nclose: tab", held),
  mutant(
    "no-orphans",
    "still open",
    without("stopLoadingBody", false),
    "navigate: /slow\nclose: tab",
    routes({ "https://a.example/slow": { body: "abc", holdAfter: 1 } }),
  ),
  mutant(
    "fetch-settles",
    "has no outcome",
    (base) => ({
      fetchResponseHandover: (ua, params, response) =>
        response.error ?? base.fetchResponseHandover(ua, params, response),
    }),
    "fetch: https://x.example/",
  ),
  mutant("fetch-settles", "never told", without("consumeResponseBody"), "load: /a.png"),
  mutant("timing-once", "no timing entry", "timing-on-abort", "fetch: /held, as: f\nabort: f", held),
  mutant("timing-once", "two timing entries", twice("markResourceTiming"), "fetch: /"),
  mutant("callback-order", "twice", twice("consumeResponseBody"), "load: /a.png"),
  mutant(
    "callback-order",
    "after its consume-body",
    (base) => ({
      processResponseEndOfBody(ua, params, response) {
        base.consumeResponseBody(ua, params, response);
        base.processResponseEndOfBody(ua, params, response);
      },
      consumeResponseBody() {},
    }),
    "bareFetch: /",
  ),
  mutant("callback-order", "before the done flag", without("setDoneFlag"), "bareFetch: /"),
  mutant(
    "callback-order",
    "though the body broke",
    (base) => ({
      setDoneFlagWhenFinished(ua, params, response) {
        base.setDoneFlagWhenFinished(ua, params, response);
        response.body?.stream.observe({ fail: () => ua.processResponseEndOfBody(params, response) });
      },
    }),
    "bareFetch: /broken",
    routes({ "https://a.example/broken": { body: "abc", failAfter: 1 } }),
  ),
  mutant("callback-order", "more often than", twice("processRequestBodySent"), "bareFetch: /"),
  mutant(
    "callback-order",
    "chunks of 9 bytes",
    (base) => ({
      processRequestBodySent: (ua, params, length) => base.processRequestBodySent(ua, params, length - 1),
    }),
    `bareFetch: /, ${post(10)}`,
  ),
  mutant(
    "callback-order",
    "back/forward cache",
    callbacksIgnoreTheirDocument,
    "fetch: /held, keepalive: true\nnavigate: /next\nrelease: https://a.example/held",
    held,
  ),
  mutant(
    "keepalive-bounded",
    "65537 bytes",
    { constants: { keepaliveQuota: 65_537 } },
    `fetch: /held, keepalive: true, ${post(65_536)}\nsendBeacon: /held, body: a`,
    held,
  ),
  mutant(
    "keepalive-admitted",
    "with 65535 in flight",
    { constants: { keepaliveQuota: 65_535 } },
    `fetch: /held, keepalive: true, ${post(65_535)}\nsendBeacon: /held, body: a`,
    held,
  ),
  mutant(
    "keepalive-survives",
    "terminated",
    "terminate-kills-keepalive",
    "fetch: /held, keepalive: true\nclose: tab",
    held,
  ),
  mutant(
    "keepalive-survives",
    "hung up",
    () => ({
      cancelFetchesOfGroup(ua, { fetchRecords }) {
        for (const { controller } of fetchRecords) ua.dropConnection(controller);
        return false;
      },
    }),
    "sendBeacon: /held\nclose: tab",
    held,
  ),
  mutant(
    "documents-follow-the-tree",
    "its frame",
    (base) => ({
      enterBfcache: (ua, document) => document.navigable.container ?? base.enterBfcache(ua, document),
    }),
    "iframe: /frame\nnavigate: /next",
  ),
  mutant(
    "documents-follow-the-tree",
    "is cached, though its tab",
    without("evictFromBfcache"),
    "navigate: /next\nclose: tab",
  ),
  mutant("documents-follow-the-tree", "still active", without("enterBfcache"), "navigate: /next"),
  mutant(
    "navigation-ends",
    "still open",
    without("abortFetchController"),
    "navigate: /held\nnavigate: /next",
    held,
  ),
  mutant(
    "navigation-ends",
    "waits for nothing",
    () => ({ *followManualRedirect() {} }),
    "navigate: /old",
    routes({ "https://a.example/old": { status: 302, headers: { Location: "/" } } }),
  ),
  mutant("spec-assertions-hold", "Timing can be reported once", twice("reportTiming"), "fetch: /"),
];
