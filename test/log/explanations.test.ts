import { expect, test } from "vitest";
import { play } from "../support/scenario.ts";

const notesOf = ({ failures }) => failures.flatMap(({ notes }) => notes);

test("a fetch that is lost with its tab is told that it lacks keepalive", async () => {
  const result = await play(
    `fetch: /lost, method: POST, body: a
     sendBeacon: /kept, body: a
     close: tab
     wait: 1s
     expect: { request: https://a.example/lost }`,
    "routes: { https://a.example/lost: { uploadDelay: 1ms } }",
  );
  expect(notesOf(result)).toMatchObject([
    { reason: "terminated", text: expect.stringContaining("keepalive") },
  ]);
  expect(result.trace.join("\n")).toContain("beacon     https://a.example/kept (1 byte)");
});

test("a fetch that its controller terminates is not", async () => {
  const result = await play(
    `bareFetch: /lost, as: lost
     control: lost, operation: terminate
     expect: { request: https://a.example/lost }`,
    "routes: { https://a.example/lost: { uploadDelay: 1ms } }",
  );
  expect(notesOf(result)).toMatchObject([{ text: "no request: it was terminated" }]);
});

test("an unused prefetch is explained by the navigation, not by a later pass over its rule", async () => {
  const result = await play(
    `rules: { prefetch: [{ urls: [/next] }] }
     link: /next?from=menu, as: menu
     click: menu
     expect: { document: tab, source: prefetch }`,
  );
  expect(notesOf(result).map(({ reason }) => reason)).toEqual(["no-match"]);
});

test("an unused prefetch is explained once, and not by what other navigations passed by", async () => {
  const result = await play(
    `rules: { prefetch: [{ urls: [/next] }] }
     navigate: /elsewhere
     back: tab
     navigate: /next?from=menu
     expect: { document: tab, source: prefetch }
     back: tab
     goto: https://a.example/next
     expect: { document: tab, source: prefetch }`,
  );
  expect(result.failures.map(({ notes }) => notes.map(({ reason }) => reason))).toEqual([
    ["no-match"],
    ["other-initiator"],
  ]);
  expect(notesOf(result)[0].text).toMatch(/to https:\/\/a.example\/next\?from=menu .*No-Vary-Search/);
});

test("a setback that recurs is told once", async () => {
  const result = await play(
    `rules: { prefetch: [{ urls: [/next] }] }
     link: /other
     navigate: /next
     expect: { document: tab, source: prefetch }`,
    "routes: { https://a.example/next: { status: 503 } }",
  );
  expect(notesOf(result).map(({ reason }) => reason)).toEqual(["bad-status"]);
});

test.each([
  "sendBeacon: /second, body: { bytes: 10000 }",
  "fetch: /second, method: POST, keepalive: true, body: { bytes: 10000 }",
])("a request over the keepalive quota is told the figures: %s", async (step) => {
  const result = await play(
    `sendBeacon: /first, body: { bytes: 60000 }
     ${step}
     expect: { request: https://a.example/second }`,
    "routes: { https://a.example/first: { hold: true } }",
  );
  expect(notesOf(result)[0].text).toContain("this body has 10000 bytes, and 60000 of 65536 are in use");
});
