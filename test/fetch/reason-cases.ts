import { expect } from "vitest";
import { ByteStream, bodyFromStream } from "../../src/fetch/body.ts";
import { createRequest } from "../../src/fetch/request.ts";
import { createResponse, networkError } from "../../src/fetch/response.ts";
import { letters } from "../../src/infra/bytes.ts";
import { HeaderList } from "../../src/infra/header-list.ts";
import { urlOf } from "../../src/infra/url.ts";
import { createModel } from "../../src/model.ts";
import { T, X } from "../support/sites.ts";

const open = 'Access-Control-Allow-Origin: "*"';
const page = (header) => `${T}/: { headers: { ${header} } }`;
const redirect = (to, more = "") => `{ status: 302, headers: { Location: "${to}", ${more} } }`;
const preflight = (response, options = "method: PUT") => ({
  routes: `${X}/: ${response}`,
  steps: `{ fetch: ${X}/, ${options} }`,
});
const script = (headers) => ({
  routes: `${T}/a: { headers: { ${headers} } }`,
  steps: "{ load: /a, element: script }",
});
const fetching = (url, fields) => (ua, client) => ua.fetch(createRequest(urlOf(url), client, fields()), {});

function streamed(finish) {
  const stream = new ByteStream();
  finish(stream);
  return bodyFromStream(stream);
}

const upload = (url, finish = (stream) => stream.close()) =>
  fetching(url, () => ({ method: "POST", body: streamed(finish) }));

/** A model in which the agent answers every subresource request itself. */
const answering = (response) =>
  createModel([
    {
      id: "answers",
      summary: "",
      algorithms: () => ({ potentiallyOverrideResponse: (_, { client }) => client && response() }),
    },
  ]);
const from = (url, status = 200) => ({
  ...createResponse({ status, statusText: "", headers: new HeaderList() }, null),
  urlList: [urlOf(url)],
});

const blob = (fields) => (ua, environment) => {
  ua.blobUrls.set(`blob:${T}/b`, { bytes: letters(3), type: "", environment });
  fetching(`blob:${T}/b`, () => fields)(ua, environment);
};

const refusedLater = (init, prepare) => (ua, client) => {
  prepare?.(ua);
  expect(() => ua.fetchLater(client, "/a", init)).toThrow();
};

export const fetchCases = {
  "referrer-policy": { steps: "{ fetch: /a, referrerPolicy: no-referrer }" },
  "referrer-too-long": { steps: `{ fetch: /a, referrer: /${"a".repeat(4096)} }` },
  "referrer-none": { steps: '{ fetch: /a, referrer: "" }' },
  "origin-opaque": {
    routes: page("Content-Security-Policy: sandbox allow-scripts"),
    steps: "fetch: /a",
  },
  "origin-redirected": { routes: `${X}/: ${redirect(`${T}/a`, open)}`, steps: `fetch: ${X}/` },
  "origin-referrer-policy": { routes: page("Referrer-Policy: no-referrer"), steps: "sendBeacon: /a" },
  "redirect-method": { routes: `${T}/a: ${redirect("/b")}`, steps: "{ fetch: /a, method: POST }" },
  "preflight-required": preflight("{}"),
  "expose-wildcard": preflight(
    `{ headers: { Access-Control-Allow-Origin: ${T}, Access-Control-Allow-Credentials: "true", Access-Control-Expose-Headers: "*" } }`,
    "credentials: include",
  ),
  "authorization-redirected": {
    routes: `${T}/a: ${redirect(`${X}/`)}`,
    steps: "{ fetch: /a, headers: { Authorization: a } }",
  },
  "preload-mismatch": { routes: page('Link: "</a>; rel=preload; as=fetch"'), steps: "fetch: /a" },
  "local-urls-only": { act: fetching(`${T}/a`, () => ({ localUrlsOnly: true })) },
  "bad-port": { steps: `fetch: "${T}:25/"` },
  "mixed-content": { steps: "fetch: http://x.example/" },
  csp: { routes: page("Content-Security-Policy: default-src x"), steps: "fetch: /a" },
  "integrity-policy": {
    routes: page("Integrity-Policy: blocked-destinations=(script)"),
    steps: "{ load: /a, element: script }",
  },
  "mode-same-origin": { steps: `{ fetch: ${X}/, mode: same-origin }` },
  "no-cors-redirect-mode": { steps: `{ fetch: ${X}/, mode: no-cors, redirect: error }` },
  "cors-scheme": { steps: 'fetch: "about:blank"' },
  "agent-override": { model: answering(() => networkError("agent-override")), steps: "fetch: /a" },
  proposal: { model: answering(() => networkError("proposal")), steps: "fetch: /a" },
  "about-unknown": { steps: 'load: "about:config"' },
  "blob-method": { act: blob({ method: "POST" }) },
  "blob-missing": { steps: `fetch: "blob:${T}/none"` },
  "blob-range": { act: blob({ headerList: HeaderList.from([["Range", "bytes=3-"]]) }) },
  "data-malformed": { steps: 'fetch: "data:;base64,!"' },
  "scheme-unsupported": { steps: 'load: "wss://x.example/"' },
  "preflight-network": preflight("{ fail: true }"),
  "preflight-cors": preflight("{}"),
  "preflight-status": preflight(`{ status: 500, headers: { ${open} } }`),
  "preflight-malformed": preflight(`{ headers: { ${open}, Access-Control-Allow-Methods: P U T } }`),
  "preflight-method": preflight(`{ headers: { ${open} } }`),
  "preflight-header": preflight(`{ headers: { ${open} } }`, "headers: { X-A: 1 }"),
  "keepalive-cap": { steps: "{ fetch: /a, method: POST, keepalive: true, body: { bytes: 65537 } }" },
  "only-if-cached-miss": { steps: "{ fetch: /a, cache: only-if-cached, mode: same-origin }" },
  offline: { steps: "offline: true, fetch: /a" },
  "connection-failed": { routes: `${T}/a: { fail: true }`, steps: "fetch: /a" },
  "stream-needs-h2": { act: upload("http://localhost/") },
  "stream-not-replayable": { routes: `${T}/a: ${redirect("/b")}`, act: upload(`${T}/a`) },
  "proxy-auth": { routes: `${T}/a: { status: 407 }`, steps: "fetch: /a" },
  "cors-origin-missing": { steps: `fetch: ${X}/` },
  "cors-origin-mismatch": preflight(`{ headers: { ${open} } }`, "credentials: include"),
  "cors-credentials": preflight(`{ headers: { Access-Control-Allow-Origin: ${T} } }`, "credentials: include"),
  corp: preflight("{ headers: { Cross-Origin-Resource-Policy: same-site } }", "mode: no-cors"),
  "redirect-mode-error": { routes: `${T}/a: ${redirect("/b")}`, steps: "{ fetch: /a, redirect: error }" },
  "redirect-bad-location": { routes: `${T}/a: ${redirect("https://")}`, steps: "fetch: /a" },
  "redirect-scheme": { routes: `${T}/a: ${redirect("data:,")}`, steps: "navigate: /a" },
  "redirect-limit": { routes: `${T}/a: ${redirect("/a")}`, steps: "navigate: /a" },
  "redirect-userinfo": { routes: `${T}/a: ${redirect("https://u:p@x.example/")}`, steps: "fetch: /a" },
  "mixed-content-response": { model: answering(() => from("http://x.example/")), steps: "fetch: /a" },
  "csp-response": {
    model: answering(() => from(`${X}/`)),
    routes: page(`Content-Security-Policy: default-src ${T}`),
    steps: "fetch: /a",
  },
  "mime-type": script("Content-Type: image/png"),
  nosniff: script("X-Content-Type-Options: nosniff"),
  "unrequested-range": {
    model: answering(() => ({ ...from(`${X}/`, 206), rangeRequested: true })),
    steps: `load: ${X}/`,
  },
  "integrity-mismatch": { steps: "{ fetch: /a, integrity: sha256-AAAA }" },
  aborted: { routes: `${T}/a: { hold: true }`, steps: "{ fetch: /a, as: a }, abort: a" },
  terminated: { routes: `${T}/a: { body: text, holdAfter: 1 }`, steps: "fetch: /a, close: tab" },
  "body-broken": { routes: `${T}/a: { body: text, failAfter: 1 }`, steps: "fetch: /a" },
  "body-decoding": {
    routes: `${T}/a: { body: text, holdAfter: 1 }`,
    steps: "fetch: /a",
    act: (_, { fetchGroup }) => [...fetchGroup.fetchRecords][0].controller.exchange.error("body-decoding"),
  },
  "upload-failed": { act: upload(`${T}/a`, (stream) => stream.fail({ reason: "upload-failed" })) },
  "invalid-request": { steps: "{ fetch: /a, mode: sideways }" },
  "invalid-header": { steps: '{ fetch: /a, headers: { "a b": c } }' },
  "negative-activate-after": { act: refusedLater({ activateAfter: -1 }) },
  "not-fully-active": { act: refusedLater({}, (ua) => ua.closeTab(ua.tabs[0])) },
  "insecure-context": { steps: "goto: http://x.example/, fetchLater: /a" },
  "deferred-scheme": { steps: 'fetchLater: "data:,"' },
  "deferred-untrustworthy": { steps: "fetchLater: http://x.example/" },
  "deferred-unknown-length": {
    act: refusedLater({ method: "POST", duplex: "half", body: { body: streamed(() => {}), type: null } }),
  },
  "quota-origin": { steps: "{ fetchLater: /a, method: POST, body: { bytes: 65536 } }" },
  "quota-pool": { routes: page('Permissions-Policy: "deferred-fetch=()"'), steps: "fetchLater: /a" },
  "header-dropped": { steps: "{ fetch: /a, headers: { Host: a } }" },
  "connection-dropped": { routes: `${X}/: { drop: true }`, steps: `load: ${X}/` },
  "connection-stale": { routes: `${T}/a: { drop: reused }`, steps: "fetch: /a" },
  "connection-limit": {
    head: "agent: { connectionsPerOrigin: 1 },",
    routes: `${T}/a: { hold: true }`,
    steps: "fetch: /a, fetch: /b",
  },
  "connection-opening": { routes: `${X}/: { connectDelay: 1 }`, steps: `load: ${X}/` },
  "critical-hint-missing": { routes: page("Accept-CH: DPR, Critical-CH: DPR") },
  "http-authentication": {
    routes: `${T}/a: { status: 401, headers: { WWW-Authenticate: Basic } }`,
    steps: "fetch: /a",
  },
  "reporting-not-modelled": {
    routes: page("Content-Security-Policy: img-src x; report-to r"),
    steps: "load: /a",
  },
};
