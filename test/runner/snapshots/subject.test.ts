import { describe, expect, it } from "vitest";
import terminateKillsKeepalive from "../../../src/patches/revisions/terminate-kills-keepalive.ts";
import { open } from "../../report/html/open.ts";
import { caseOf } from "../../report/html/record.ts";

/** The failure comes between two requests that fail for reasons of their own. */
async function openingOf(steps, spec = []) {
  const item = await caseOf(
    `
invariants: true
routes:
  https://a.example/held: { hold: true }
  https://a.example/old: { status: 302, headers: { Location: /new } }
steps: [open: https://a.example/, fetch: http://before.example/, ${steps}, open: https://b.example/, fetch: http://after.example/]`,
    spec,
  );
  const { texts } = await open([item]);
  expect(item.verdict).not.toBe("passed");
  return [...texts(".target"), ...texts(".verdict strong")].join(" ").replace("https://a.example", "");
}

const expects = (that) => `expect: { ${that} }`;
const request = (path, more = "") => expects(`request: "https://a.example${path}", ${more}`);

describe("a failure opens on", () => {
  it.each([
    [
      "the match that was looked at",
      `fetch: /x?1, fetch: /x?2, ${request("/x*", "nth: 1, body: no")}`,
      "GET /x?1 200",
    ],
    [
      "the first of all that does not fit",
      `fetch: /x?1, sendBeacon: /x?2, fetch: /x?3, ${request("/x*", "nth: all, headers: { Origin: null }")}`,
      "POST /x?2 delivered",
    ],
    ["a request too many", `sendBeacon: /x, ${request("/x", "count: 0")}`, "POST /x delivered"],
    [
      "the request whose redirect was looked at",
      `fetch: /old, ${request("/new", "body: no")}`,
      "GET /old 200",
    ],
    ["a deferred request that has not left", `fetchLater: /x, ${request("/x")}`, "GET /x pending"],
    [
      "the call that was refused, of several",
      `{ sendBeacon: /x, body: { bytes: 65KiB }, returns: false }, sendBeacon: /x, ${request("/x", "count: 2")}`,
      "/x refused",
    ],
    [
      "the request that came out of order",
      `fetch: /1, fetch: /2, ${expects("order: [https://a.example/2, https://a.example/1]")}`,
      "GET /1 200",
    ],
    ["a request that was not blocked", `fetch: /x, ${expects("blocked: https://a.example/x")}`, "GET /x 200"],
    [
      "the named fetch",
      `{ fetch: /held, as: it }, fetch: /x, ${expects("fetch: it, status: 200")}`,
      "GET /held pending",
    ],
    [
      "the named element",
      `{ load: /held, as: it }, fetch: /held, ${expects("load: it, state: loaded")}`,
      "GET /held pending",
    ],
    [
      "the named fetchLater",
      `{ fetchLater: /x, as: it }, ${expects("deferred: it, state: sent")}`,
      "GET /x pending",
    ],
    [
      "a frame's navigation",
      `{ iframe: /x, as: it }, ${expects("document: it, source: cache")}`,
      "GET /x 200",
    ],
    [
      "the request of a timing entry",
      `fetch: /x, ${expects("timing: https://a.example/x, count: 2")}`,
      "GET /x 200",
    ],
    [
      "the prefetch",
      `rules: { prefetch: [urls: [/held]] }, ${expects("prefetch: https://a.example/held, state: completed")}`,
      "GET /held pending",
    ],
    ["a step's own call", "{ fetchLater: /x, method: POST, body: { bytes: 65KiB } }", "/x refused"],
    ["no request if none was made to its URL", request("/never"), ""],
    ["no request if it is about a quota", expects("quota: 1"), ""],
    ["no request if it is about a tab's visibility", expects("document: tab, visibility: hidden"), ""],
    [
      "the request that makes a pattern ambiguous",
      `fetch: /x?a=1&b=2, ${request("/x?a=1", "count: 0")}`,
      "GET /x?a=1&b=2 200",
    ],
    ["no request if it is bad input", "close: nobody", ""],
  ])("%s", async (_, steps, opening) => {
    expect(await openingOf(steps)).toBe(opening);
  });

  it("the request that broke an invariant", async () => {
    expect(await openingOf("sendBeacon: /held, close: tab", [terminateKillsKeepalive])).toMatch(
      /^POST \/held/,
    );
  });
});
