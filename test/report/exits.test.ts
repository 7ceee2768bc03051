import { expect, it } from "vitest";
import { formatExits } from "../../src/report/exits.ts";
import { plainStyle } from "../../src/report/style.ts";

const order = { method: "POST", url: "https://log.example/c", event: "order" };
const cell = (exit, browser, fate) => ({
  exit,
  browser,
  network: "instant",
  requests: [{ row: 0, ...order, fate, why: null, advice: null }],
});
const format = (exits, watched = [order]) =>
  formatExits({ watched, exits, otherBrowsers: [], standIns: [], failures: [], warnings: [] }, plainStyle);

it("gives each browser its own line, and marks a run that is missing", () => {
  const lines = format([
    cell("close", "one", "delivered"),
    cell("crash", "one", "lost"),
    cell("close", "other", "racy"),
  ]);
  expect(lines.slice(0, 4)).toEqual([
    "                  close      crash",
    "order  POST https://log.example/c",
    "  instant, one    delivered  lost",
    "  instant, other  racy       not run",
  ]);
});

it("keeps a page's control characters out of the terminal", () => {
  const lines = format([cell("close", "one", "lost")], [{ ...order, event: "\x1b[2Jorder" }]);
  expect(lines.join("\n")).not.toContain("\x1b");
});
