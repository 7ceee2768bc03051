import { describe, it } from "vitest";
import { holds } from "../../support/scenario.ts";

const FEED = "https://a.example/feed";
const listen = (url = "/feed") =>
  `eval: 'seen = []; s = new EventSource("${url}"); s.onopen = s.onmessage = s.onerror = (e) => seen.push(e.data ?? e.type + s.readyState)'`;
const feed = (response) => `routes: { ${FEED}: ${response} }`;

describe("an EventSource", () => {
  it("gets what its route sends over time, and what a step pushes", () =>
    holds(
      `${listen()}
      wait: 2s
      push: ${FEED}, event: { data: "b\\nc" }
      eval: seen, returns: [open1, a, tick, tick, "b\\nc"]
      expect: { request: ${FEED}, count: 1, outcome: pending }
      eval: s.close()
      expect: { request: ${FEED}, outcome: canceled }`,
      feed("{ stream: [{ every: 1s, event: tick }, { event: a }] }"),
    ));

  it.each([["end: true"], ["fail: true"]])(
    "reconnects after three seconds with its last id, after %s",
    (push) =>
      holds(
        `${listen()}
      push: ${FEED}, event: { id: é }, ${push}
      wait: 3s
      eval: seen, returns: [open1, error0, open1]
      expect: { request: ${FEED}, count: 2, time: 3s, headers: { last-event-id: é } }`,
        feed("{ stream: true }"),
      ),
  );

  it("keeps trying while the browser is offline", () =>
    holds(
      `${listen()}\noffline: true\nwait: 7s\nonline: true\nwait: 2s\nexpect: { request: ${FEED}, count: 2, time: 9s }`,
      feed("{ stream: true }"),
    ));

  it.each([
    ["a status other than 200", "/feed", "{ status: 500, stream: true }"],
    ["another type", "/feed", "{}"],
    ["a failed CORS check", "https://b.example/", "{}"],
  ])("gives up on %s", (_, url, response) =>
    holds(`${listen(url)}\nwait: 10s\neval: seen, returns: [error2]`, feed(response)),
  );

  it("lets the clock move when the server asks for no delay", () =>
    holds(
      `${listen()}\nwait: 5\nexpect: { request: ${FEED}, count: 6 }`,
      feed("{ stream: { event: { retry: 0 }, end: true } }"),
    ));

  it("that is no-store keeps a no-store page out of Chromium's back/forward cache", () =>
    holds(
      `${listen()}\nnavigate: /next\nback: tab\nexpect: { document: tab, source: network }`,
      `routes:
        https://a.example/: { headers: { Cache-Control: no-store } }
        ${FEED}: { stream: true, headers: { Cache-Control: no-store } }`,
      "chromium",
    ));

  it("hangs up with its worker", () =>
    holds(
      `eval: w = new Worker("/w.js"); 0
      expect: { request: ${FEED}, outcome: pending }
      eval: w.terminate()
      expect: { request: ${FEED}, outcome: canceled }`,
      `routes:
        ${FEED}: { stream: true }
        https://a.example/w.js: { headers: { Content-Type: text/javascript }, body: new EventSource("/feed") }`,
    ));
});
