import { describe, it } from "vitest";
import { holds } from "../support/scenario.ts";

const head = `agent: { connectionsPerOrigin: 1 }
routes:
  https://a.example/held: { hold: true }
  https://a.example/slow-body: { body: abc, holdAfter: 1 }
  https://a.example/broken: { hold: true, fail: true }
  https://a.example/misdirected: [{ status: 421 }, { hold: true }]`;
const waits = "expect: { request: https://a.example/next, count: 0 }";
const goes = "expect: { request: https://a.example/next, count: 1 }";

describe("with connectionsPerOrigin, a request", () => {
  it.each([
    ["ends", "slow-body", "release: https://a.example/slow-body"],
    ["fails", "broken", "release: https://a.example/broken"],
    ["is aborted", "held", "abort: first"],
    [
      "ends, though a 421 has moved it to a new connection",
      "misdirected",
      "release: https://a.example/misdirected",
    ],
  ])("waits until the one before it %s", (_, path, step) =>
    holds(`fetch: /${path}, as: first\nfetch: /next\n${waits}\n${step}\n${goes}`, head),
  );

  it.each([
    ["to another origin", "fetch: https://b.example/next", "https://b.example/next"],
    ["without credentials", "fetch: /next, credentials: omit", "https://a.example/next"],
    [
      "under another top-level site",
      "open: https://b.example/, as: b\nload: https://a.example/next, in: b",
      "https://a.example/next",
    ],
  ])("%s has connections of its own", (_, steps, url) =>
    holds(`fetch: /held\n${steps}\nexpect: { request: ${url}, count: 1 }`, head),
  );

  it("that is aborted while it waits is never sent, and takes no connection", () =>
    holds(
      `fetch: /held
      fetch: /dropped, as: dropped
      fetch: /next
      abort: dropped
      release: https://a.example/held
      expect: { request: https://a.example/dropped, count: 0 }
      ${goes}`,
      head,
    ));

  it("fails if the browser goes offline while it waits", () =>
    holds(
      `fetch: /held\nfetch: /next, as: next\noffline: true\nexpect: { fetch: next, state: rejected }\n${waits}`,
      head,
    ));
});
