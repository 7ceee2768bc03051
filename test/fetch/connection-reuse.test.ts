import { describe, expect, it } from "vitest";
import { Signal } from "../../src/agent/threads.ts";
import { ConnectionGroup } from "../../src/fetch/connection-pool.ts";
import { holds } from "../support/scenario.ts";

const A = "https://a.example";
const fetches = (count, path = "/held") =>
  Array.from({ length: count }, (_, n) => `fetch: ${path}?${n}`).join("\n");
const routes = (text) => `routes: { ${text} }`;

describe("a server gets", () => {
  it.each([
    ["any number of requests at once if no route names its protocol", "", "", 8],
    ["six over HTTP/1.1", "protocol: http/1.1", "", 6],
    [
      "as many as the agent allows over HTTP/1.1",
      "protocol: http/1.1",
      "agent: { connectionsPerOrigin: 7 }",
      7,
    ],
    ["more than the agent's limit over HTTP/2", "protocol: h2", "agent: { connectionsPerOrigin: 2 }", 8],
  ])("%s", (_, protocol, agent, count) =>
    holds(
      `${fetches(8)}\nexpect: { request: ${A}/held, count: ${count} }`,
      `${agent}\n${routes(`${A}/: { ${protocol} }, ${A}/held: { hold: true }`)}`,
    ),
  );

  it("a hundred on its one HTTP/2 connection", () =>
    holds(
      `${fetches(101)}\nexpect: { request: ${A}/held, count: 100, nth: all, reused: true }`,
      routes(`${A}/held: { hold: true, protocol: h2 }`),
    ));

  it("all that waited, when many streams of its HTTP/2 connection end together", () =>
    holds(
      `${fetches(130)}\nwait: 10ms\nexpect: { request: ${A}/held, count: 130 }`,
      routes(`${A}/held: { delay: 10ms, protocol: h2 }`),
    ));

  it("its requests from a long queue, of which only the oldest few are woken", () => {
    const [group, woken] = [new ConnectionGroup("", true), []];
    for (let place = 0; place < 3000; place++) {
      const signal = new Signal();
      signal.onNextFire(() => woken.push(place));
      group.joinQueue(signal);
    }
    group.wakeQueue();
    expect(woken).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });
});

describe("a new connection", () => {
  const slow = (more = "") =>
    routes(`"https://b.example/*": { connectDelay: 100, headers: { Timing-Allow-Origin: "*" }, ${more} }`);
  const load = (path) => `load: https://b.example/${path}`;

  it("takes its route's time, which the next request and its timing entry are spared", () =>
    holds(
      `${load(1)}\nwait: 150\n${load(2)}
      expect: { request: https://b.example/1, time: 100, reused: false }
      expect: { timing: https://b.example/1, details: { connectionStartTime: 0, connectionEndTime: 100 } }
      expect: { request: https://b.example/2, time: 150, reused: true }
      expect: { timing: https://b.example/2, details: { connectionStartTime: 150, connectionEndTime: 150 } }`,
      slow(),
    ));

  it.each([
    ["", 100],
    ["; crossorigin", 160],
  ])("that rel=preconnect%s has begun gives an image its request at %i ms", (more, time) =>
    holds(
      `wait: 60\n${load(1)}\nwait: 100\nexpect: { request: https://b.example/1, time: ${time} }`,
      routes(
        `https://b.example/1: { connectDelay: 100 }, ${A}/: { headers: { Link: "<https://b.example>; rel=preconnect${more}" } }`,
      ),
    ),
  );

  it("of HTTP/2 is shared by the requests that come while it is being set up", () =>
    holds(
      `${load(1)}\nwait: 50\n${load(2)}\nwait: 50
      expect: { request: "https://b.example/*", count: 2, nth: all, time: 100 }
      eval: performance.getEntriesByType("resource").at(0).nextHopProtocol, returns: h2`,
      slow("protocol: h2"),
    ));

  it.each([
    ["the server has closed the last", "fetch: /close"],
    ["the browser has hung up on the last", "fetch: /held, as: f\nabort: f"],
    ["the last has been idle for five minutes", "wait: 5min"],
    ["the browser has been offline", "offline: true\nonline: true"],
  ])("is needed once %s", (_, steps) =>
    holds(
      `${steps}\nfetch: /next\nexpect: { request: ${A}/next, reused: false }`,
      routes(`${A}/close: { headers: { Connection: close } }, ${A}/held: { hold: true }`),
    ),
  );
});

describe("a POST", () => {
  const post = (more = "") => `fetch: /pay, method: POST, body: a, as: pay${more}`;

  it.each([["drop: true"], ["status: 408, headers: { Set-Cookie: a=1 }"]])(
    "is sent again, unseen by the page, after %s on a reused connection",
    (first) =>
      holds(
        `${post()}
        expect: { request: ${A}/pay, count: 2, nth: all, body: a }
        expect: { fetch: pay, status: 200 }
        expect: { cookies: ${A}/, count: 0 }`,
        routes(`${A}/pay: [{ ${first} }, {}]`),
      ),
  );

  it.each([
    ["drop: true", "", 2, "reason: connection-dropped"],
    ["drop: reused", "", 2, "status: 200"],
    ["status: 408", "", 2, "status: 408"],
    ["status: 408", ", credentials: omit", 1, "status: 408"],
    ["status: 408, protocol: h2", "", 1, "status: 408"],
    ["fail: true", "", 1, "reason: connection-failed"],
  ])("that always meets %s%s is sent %i times", (response, more, count, outcome) =>
    holds(
      `${post(more)}\nexpect: { request: ${A}/pay, count: ${count} }\nexpect: { fetch: pay, ${outcome} }`,
      routes(`${A}/pay: { ${response} }`),
    ),
  );
});
