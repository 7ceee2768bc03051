import { createHash } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readHarFiles } from "../../../src/network/har.ts";
import { Runner } from "../../../src/runner/runner.ts";
import { loadScenarioValue } from "../../../src/scenario/load.ts";
import { scratch } from "../../support/scratch.ts";

const [home, api] = ["https://a.example", "https://api.example"];
const lines = (headers = {}) => Object.entries(headers).map(([name, value]) => ({ name, value }));

function entry(url, text, { method = "GET", asked, sent, headers, content, response, ...more } = {}) {
  return {
    request: { method, url: new URL(url, home).href, headers: lines(asked), postData: { text: sent } },
    response: { status: 200, headers: lines(headers), content: { text, ...content }, ...response },
    ...more,
  };
}

const runner = new Runner();

async function holds(entries, steps, { routes = {}, files = {} } = {}) {
  const har = JSON.stringify({ log: { entries } });
  const recording = readHarFiles([join(scratch({ "a.har": har, ...files }), "a.har")]);
  const scenario = loadScenarioValue({ routes, steps: [{ open: `${home}/` }, ...steps] });
  const { result } = await runner.run(scenario, { site: { recording } });
  expect([result.error, ...result.failures.map(({ message }) => message)]).toEqual([undefined]);
  return result;
}

const fetching = (url, expected, options = {}) => [
  { fetch: url, as: "f", ...options },
  { expect: { fetch: "f", ...expected } },
];

describe("a preflight", { timeout: 60_000 }, () => {
  const url = `${api}/x`;
  const cors = { "Access-Control-Allow-Origin": home, "Access-Control-Allow-Credentials": "true" };
  const json = { "Content-Type": "application/json" };
  const put = { method: "PUT", headers: json, body: "{}", credentials: "include" };
  const recorded = (asked, more) =>
    entry(url, "done", { method: "PUT", asked: { Origin: home, ...asked }, headers: cors, ...more });
  const preflight = (method, headers) =>
    entry(url, "", { method: "OPTIONS", asked: { "Access-Control-Request-Method": method }, headers });

  test("is inferred from a request that went ahead, and says so", async () => {
    const { requests } = await holds([recorded(json)], fetching(url, { body: "done" }, put));
    expect(requests[1]).toMatchObject({ method: "OPTIONS", route: `inferred from PUT ${url}` });
  });

  test("allows the Authorization that a cleaned export lacks", () =>
    holds([recorded()], fetching(url, { body: "done" }, { method: "PUT", headers: { Authorization: "a" } })));

  test.each([
    ["another method", recorded(json, { method: "POST" }), "preflight-cors"],
    ["another origin", recorded({ ...json, Origin: api }), "preflight-cors"],
    ["a type that needs no leave", recorded({ "Content-Type": "text/plain" }), "preflight-header"],
    [
      "a CORS failure",
      recorded(json, { response: { status: -1, _failureText: "net::ERR_FAILED" } }),
      "preflight-cors",
    ],
    [
      "a network failure",
      recorded(json, { response: { status: 0, _error: "net::ERR_TIMED_OUT" } }),
      "preflight-network",
    ],
  ])("does not let a request go on the strength of %s", (_, one, reason) =>
    holds([one], fetching(url, { reason }, put)),
  );

  test("that may have failed is said to be a guess", async () => {
    const failed = recorded(json, { response: { status: -1, _failureText: "net::ERR_FAILED" } });
    const { warnings } = await holds([failed], [{ fetch: url, ...put }]);
    expect(warnings).toMatchObject([{ text: expect.stringContaining("a guess") }]);
  });

  test("that was recorded is not second-guessed", () =>
    holds([preflight("PUT", cors), recorded(json)], fetching(url, { reason: "preflight-method" }, put)));

  test("that was recorded for another method does not stand in the way", () =>
    holds([preflight("DELETE", cors), recorded(json)], fetching(url, { body: "done" }, put)));

  test("does not hide that the real response fails the CORS check", () =>
    holds([recorded(json, { headers: {} })], fetching(url, { reason: "cors-origin-missing" }, put)));
});

describe("turns", { timeout: 60_000 }, () => {
  const headers = { "Cache-Control": "max-age=600" };
  const reloading = [...fetching("/n", { body: "1" }), ...fetching("/n", { body: "2" }, { cache: "reload" })];

  test.each([
    ["Playwright", { response: { _transferSize: 0 } }],
    ["Chromium", { _fromCache: "disk" }],
    ["Safari", { _fetchType: "Memory Cache" }],
    ["a service worker", { response: { _fetchedViaServiceWorker: true } }],
  ])("are not taken by what never reached the server, as %s marks it", (_, mark) =>
    holds(
      [entry("/n", "1", { headers }), entry("/n", "1", { headers, ...mark }), entry("/n", "2", { headers })],
      reloading,
    ),
  );

  test("are not taken by an unmarked repeat of a fresh response", () => {
    const dated = { headers: { ...headers, Date: "Wed, 01 May 2024 12:00:00 GMT" } };
    return holds(
      ["1", "1", "2"].map((text) => entry("/n", text, dated)),
      reloading,
    );
  });

  test("are taken by a cache hit from before the recording began", () =>
    holds([entry("/n", "1", { headers, _fromCache: "disk" }), entry("/n", "2")], reloading));

  test("are taken by each answer to a poll, however alike", () => {
    const dated = { headers: { Date: "Wed, 01 May 2024 12:00:00 GMT" } };
    const texts = ["wait", "wait", "done"];
    return holds(
      texts.map((text) => entry("/n", text, dated)),
      [...texts, "done"].flatMap((body) => fetching("/n", { body })),
    );
  });

  test("go by the request's body, in whatever order it comes", () =>
    holds(
      ["a", "b"].map((sent) => entry("/q", sent.toUpperCase(), { method: "POST", sent })),
      ["b", "a"].flatMap((body) => fetching("/q", { body: body.toUpperCase() }, { method: "POST", body })),
    ));

  test("go by the headers that the response varies on", () =>
    holds(
      ["a", "b"].map((text) => entry("/v", text, { asked: { "X-V": text }, headers: { Vary: "X-V" } })),
      fetching("/v", { body: "b" }, { headers: { "X-V": "b" } }),
    ));
});

describe("a 304", { timeout: 60_000 }, () => {
  const etag = { ETag: '"1"' };
  const stored = entry("/e", "kept", {
    headers: { ...etag, "Cache-Control": "no-cache", "Content-Type": "text/css", "X-A": "b" },
  });
  const revalidated = (status) =>
    entry("/e", undefined, {
      asked: { "If-None-Match": '"1"' },
      headers: { ...etag, "Content-Length": "0" },
      content: { mimeType: "text/css" },
      response: { status },
    });

  test("alone is a 200 with the type and the body that the browser had", () =>
    holds(
      [entry("/e", "kept", { headers: etag, content: { mimeType: "text/css" }, response: { status: 304 } })],
      fetching("/e", { status: 200, body: "kept", headers: { "content-type": "text/css" } }),
    ));

  test.each([304, 200])("that is recorded as a %d answers a revalidation", async (status) => {
    const twice = [1, 2].flatMap(() => fetching("/e", { status: 200, body: "kept" }));
    const { requests } = await holds([stored, revalidated(status)], twice);
    expect(requests.slice(1).map(({ status }) => status)).toEqual([200, 304]);
  });

  test("is made whole from the earlier answer for a request that has no copy", () =>
    holds(
      [stored, revalidated(304)],
      [{ fetch: "/e" }, ...fetching("/e", { body: "kept", headers: { "x-a": "b" } }, { cache: "reload" })],
    ));

  test("reaches a page that asked for it", () =>
    holds([revalidated(304)], fetching("/e", { status: 304 }, { headers: { "If-None-Match": '"1"' } })));
});

describe("a body", { timeout: 60_000 }, () => {
  const integrity = (bytes) => `sha384-${createHash("sha384").update(bytes).digest("base64")}`;
  const page = (markup) => entry("/", markup, { headers: { "Content-Type": "text/html" } });
  const script = (text, more) =>
    entry("/s.js", text, { headers: { "Content-Type": "text/javascript", ...more } });
  const bytes = (wanted) => [
    { eval: 'fetch("/t").then(async (r) => [...new Uint8Array(await r.arrayBuffer())])', returns: wanted },
  ];

  test("that is attached text is UTF-8, whatever its header says", () => {
    const headers = { "Content-Type": "text/javascript; charset=shift_jis" };
    const attached = entry("/s.js", undefined, { headers, content: { _file: "s.js" } });
    return holds([page("<script src=s.js></script>"), attached], [{ eval: "said", returns: "あ" }], {
      files: { "s.js": 'said = "あ"' },
    });
  });

  test.each([
    ["\uFEFFran = 1", 1],
    ["ran = 2", null],
  ])("meets the integrity hash of %j if only its byte-order mark was lost", (original, ran) =>
    holds(
      [page(`<script src=s.js integrity=${integrity(original)}></script>`), script("ran = 1")],
      [{ eval: "self.ran ?? null", returns: ran }],
    ),
  );

  test.each([
    ["a", { "Content-Length": "4" }, [0xef, 0xbb, 0xbf, 0x61]],
    ["é", { "Content-Length": "1", "Content-Type": "text/plain; charset=latin1" }, [0xe9]],
    ["Ã©", { "Content-Type": "text/plain" }, [0xc3, 0xa9]],
    ["é", { "Content-Type": "text/plain" }, [0xc3, 0xa9]],
    ["a", { "Content-Length": "4", "Content-Encoding": "br" }, [0x61]],
  ])("that was saved as %j with %j has its own bytes again", (text, headers, wanted) =>
    holds([entry("/t", text, { headers })], bytes(wanted)),
  );

  test("that is a page keeps its encoding", () =>
    holds(
      [page("<meta charset=shift_jis><title>あ</title>")],
      [{ eval: "[document.title, document.characterSet]", returns: ["あ", "Shift_JIS"] }],
    ));

  test("that broke off breaks off again", () =>
    holds(
      [entry("/t", undefined, { response: { _failureText: "net::ERR_CONTENT_LENGTH_MISMATCH" } })],
      fetching("/t", { reason: "body-broken" }),
    ));

  test("that was not saved is warned of when it is served", async () => {
    const { warnings } = await holds([entry("/t"), entry("/unused")], [{ fetch: "/t" }]);
    expect(warnings).toMatchObject([
      { reason: "body-not-recorded", text: expect.stringContaining(`${home}/t`) },
    ]);
  });
});

test.each([
  [`${home}/*`, "routed"],
  [`${home}/t`, "routed"],
  ["*", "recorded"],
  ["https://*", "recorded"],
])("against a scenario's route for %s, the answer is the %s one", (key, body) =>
  holds([entry("/t?a", "recorded")], fetching("/t?a", { body }), { routes: { [key]: { body: "routed" } } }),
);
