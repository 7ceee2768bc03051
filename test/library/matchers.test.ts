import { expect, it } from "vitest";
import { openBrowser, runScenario } from "../../src/index.ts";
import "../../src/vitest-entry.ts";

const browser = await openBrowser({
  routes: {
    "https://a.example/": {
      headers: { "Set-Cookie": "id=7" },
      body: `<script>
        for (const event of ["view", "order", "view"]) navigator.sendBeacon("/log", JSON.stringify({ event }));
        fetch("http://b.example/old").catch(() => console.log("failed"));
      </script>`,
    },
  },
});
browser.step({ open: "https://a.example/" });
const log = "https://a.example/log";
const event = (event) => ({ json: { event } });

it("passes what holds, and with .not what does not", () => {
  expect(browser).toHaveSent(log, { method: "POST", body: event("order"), count: 1 });
  expect(browser).toHaveSent(/log$/, { headers: { cookie: /id=/ } });
  expect(browser).not.toHaveSent(log, { body: event("refund") });
  expect(browser).not.toHaveSent(log, { count: 2 });
  expect(browser).toHaveBlocked("http://b.example/*", { reason: "mixed-content" });
  expect(browser).toHaveLogged(/^fail/, { count: 1 });
  expect(browser).toHaveCookie("https://a.example/", "id", "7");
  expect(browser).not.toHaveCookie("https://a.example/", "theme");
  expect(browser).toMeet({ document: "tab", url: /example/ });
});

it.each([
  [() => expect(browser).toHaveSent("http://b.example/old"), /^expected a request.*\[mixed-content\]/s],
  [
    () => expect(browser).toHaveSent(log, { body: event("pay") }),
    'json.event: expected "pay", but found "order"',
  ],
  [() => expect(browser).toHaveSent(log, { body: event("view"), count: 1 }), "expected 1, but found 2"],
  [() => expect(browser).not.toHaveSent(log), "the server saw"],
  [() => expect(browser).not.toHaveCookie("https://a.example/", "id"), 'id: expected absent, but found "7"'],
  [() => expect(browser).not.toMeet({ request: log }), "not to hold"],
])("gives the reason for a failure (%#)", (check, reason) => expect(check).toThrow(reason));

it.each([
  [() => expect(browser).not.toHaveSent("https://a.example", { method: "POST" }), "is ambiguous"],
  [() => expect(browser).not.toHaveSent(log, { bdoy: "a" }), 'did you mean "body"'],
  [() => expect(browser).not.toHaveBlocked("*", { reason: "mixed" }), "is not a reason code"],
  [() => expect(Promise.resolve(browser)).not.toHaveSent(log), "await openBrowser()"],
  [() => expect([]).not.toPass(), "await runScenario()"],
])("does not let .not pass by a mistake (%#)", (check, reason) => expect(check).toThrow(reason));

it("shows the report of a scenario that does not pass", async () => {
  const open = { open: "https://a.example/" };
  expect(await runScenario({ steps: [open] })).toPass();
  const result = await runScenario({ steps: [open, { expect: { quota: 1 } }] });
  expect(() => expect(result).toPass()).toThrow("step 2: quota: expected 1");
});

it("does not take a CORS preflight for the request that it asks about", async () => {
  const [open, closed] = ["https://b.example/open", "https://b.example/closed"];
  const allow = { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Methods": "PUT" };
  const other = await openBrowser({ routes: { [open]: { headers: allow } } });
  other.step(
    { open: "https://a.example/" },
    { fetch: open, method: "PUT" },
    { fetch: closed, method: "PUT" },
  );
  expect(other).toHaveSent(open, { count: 1 });
  expect(other).not.toHaveSent(closed);
  expect(other).toHaveSent(closed, { method: "OPTIONS", count: 1 });
  expect(() => expect(other).toHaveSent(closed, { count: 1 })).toThrow("[preflight-cors]");
});
