import { expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

it.each([
  ["wait: 5\nfetch: /x", "request: https://a.example/x, time: $", 5, 6],
  ["fetch: /x", "timing: https://a.example/x, details: { responseStatus: '$' }", 200, 0],
  ["iframe: /f, as: f", "document: f, referrer: '$'", "https://a.example/", ""],
  ["iframe: /f", "document: tab, frames: $", 1, 0],
  ["goto: https://b.example/", "document: tab, historyLength: $", 2, 1],
  ["eval: console.log('hello')", "console: $", "hello", "bye"],
  [
    "fetchLater: /x, method: POST, body: { bytes: 70000 }, as: d, throws: QuotaExceededError",
    "deferred: d, exception: { quota: '$' }",
    65536,
    0,
  ],
])("after %j, tells whether %s", async (steps, check, right, wrong) => {
  await holds(`${steps}\nexpect: { ${check.replace("$", right)} }`);
  expect((await play(`${steps}\nexpect: { ${check.replace("$", wrong)} }`)).failures).toHaveLength(1);
});
