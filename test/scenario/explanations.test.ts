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
