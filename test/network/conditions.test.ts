import { describe, expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

describe("a network step", () => {
  it("delays a request on its way up, and its response on the way down", () =>
    holds(
      `network: https://a.example/x, uploadDelay: 100, delay: 50
       fetch: /x, as: x
       wait: 99
       expect: { request: https://a.example/x, count: 0 }
       wait: 50
       expect: { request: https://a.example/x, time: 100 }
       expect: { fetch: x, state: pending }
       wait: 1
       expect: { fetch: x, body: hello }`,
      "routes: { https://a.example/x: { body: hello } }",
    ));

  it.each([
    ["request", 1],
    ["response", 2],
  ])("loses a %s for as many times as it says", (lose, count) =>
    holds(`network: POST *, lose: ${lose}, times: 1
      fetch: /other, as: other
      fetch: /x, method: POST, as: first
      fetch: /x, method: POST, as: second
      expect: { fetch: other, state: fulfilled }
      expect: { fetch: first, reason: connection-failed }
      expect: { fetch: second, state: fulfilled }
      expect: { request: https://a.example/x, count: ${count} }`),
  );

  it("slows a preflight, but neither loses nor counts it", () =>
    holds(
      `network: PUT *, uploadDelay: 10, lose: response, times: 1
       fetch: https://b.example/x, method: PUT, as: x
       wait: 1s
       expect: { request: https://b.example/x, method: OPTIONS, time: 10 }
       expect: { request: https://b.example/x, method: PUT, time: 20 }
       expect: { fetch: x, reason: connection-failed }`,
      `routes: { "*": { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PUT } } }`,
    ));

  it("gives way to a later one", () =>
    holds(`network: "*", delay: 1s
      network: https://a.example/fast
      fetch: /fast, as: fast
      fetch: /slow, as: slow
      expect: { fetch: fast, state: fulfilled }
      expect: { fetch: slow, state: pending }`));

  it("breaks what is on its way when the browser goes offline", () =>
    holds(`network: https://a.example/up, uploadDelay: 1s
      network: https://a.example/down, delay: 1s
      fetch: /up, as: up
      fetch: /down, as: down
      offline: true
      expect: { fetch: up, reason: offline }
      expect: { fetch: down, reason: offline }
      wait: 2s
      expect: { request: https://a.example/up, count: 0 }`));

  it("lets a beacon outlive its page, and not a plain fetch", () =>
    holds(`network: "*", uploadDelay: 1s
      sendBeacon: /beacon
      fetch: /plain
      close: tab
      wait: 2s
      expect: { request: https://a.example/beacon, count: 1 }
      expect: { request: https://a.example/plain, count: 0 }`));

  it.each([1, 2, 3, 4, 5])("keeps the parts of a response in order under shuffle %i", (seed) =>
    holds(
      `network: "*", delay: 5
       fetch: /x, as: x
       wait: 5
       expect: { fetch: x, body: hello }`,
      `routes: { https://a.example/x: { body: hello } }\nschedule: [shuffle: ${seed}]`,
    ),
  );

  it("warns if it matches no request", async () => {
    const { warnings } = await play("network: https://a.example/ordre, lose: request\nfetch: /order");
    expect(warnings).toMatchObject([{ step: 2, reason: "unused-network", text: /did you mean/ }]);
  });
});

describe("a shuffled schedule", () => {
  const race = (seed) => play("fetch: /x, settle: false\nclose: tab", `schedule: [shuffle: ${seed}]`);

  it("gives other orders for other seeds, and the same order for the same", async () => {
    const results = await Promise.all(Array.from({ length: 20 }, (_, seed) => race(seed)));
    expect(new Set(results.map(({ requests }) => requests.length))).toEqual(new Set([1, 2]));
    expect(await race(7)).toEqual(results[7]);
  });

  it("may have no other entry", () =>
    expect(play("fetch: /x", "schedule: [shuffle: 1, shuffle: 2]")).rejects.toThrow(/only entry/));
});

describe("atMost", () => {
  const after = (requests) =>
    play(`${"fetch: /order\n".repeat(requests)}expect: { request: https://a.example/order, atMost: 1 }`);

  it("passes for fewer requests or as many, and fails for more", async () => {
    const results = await Promise.all([0, 1, 2].map(after));
    expect(results.map(({ ok }) => ok)).toEqual([true, true, false]);
    expect(results[2].failures[0].message).toMatch(/^expected at most 1 request to \S+, but found 2/);
  });

  it("warns of a URL that only just misses", async () => {
    const { warnings } = await play("fetch: /order\nexpect: { request: https://a.example/ordre, atMost: 1 }");
    expect(warnings).toMatchObject([{ reason: "near-miss" }]);
  });
});
