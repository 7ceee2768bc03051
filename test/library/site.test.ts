import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { assertScenario, runScenario } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";

const app = { "index.html": "home", "shell.html": "shell", "a.txt": "a" };
const statuses = ({ requests }) => requests.map(({ url, status }) => `${status} ${url}`);

function recording(url, headers = []) {
  const entry = {
    startedDateTime: "2026-01-01T00:00:00Z",
    request: { method: "GET", url, headers: [] },
    response: { status: 200, headers, content: { mimeType: "text/plain", text: "recorded" } },
  };
  return join(scratch({ "a.har": JSON.stringify({ log: { entries: [entry] } }) }), "a.har");
}

it("serves a folder at the origin that is opened first, under the scenario's own routes", async () => {
  const result = await runScenario(
    {
      routes: { "https://a.example/api/*": { status: 204 } },
      steps: [
        { open: "https://a.example/" },
        { fetch: "/a.txt" },
        { fetch: "/api/x" },
        { goto: "https://a.example/x" },
      ],
    },
    { dir: scratch(app) },
  );
  expect(result.requests.map(({ status }) => status)).toEqual([200, 200, 204, 404]);
});

it("serves each folder of a map at its origin or path", async () => {
  const dir = { "https://a.example": scratch(app), "https://b.example/static": scratch(app) };
  const steps = ["a.example/a.txt", "b.example/static/a.txt", "b.example/static/b.txt"].map((url) => ({
    open: `https://${url}`,
  }));
  expect((await runScenario({ steps }, { dir })).requests.map(({ status }) => status)).toEqual([
    200, 200, 404,
  ]);
});

it.each([
  [true, "home"],
  ["/shell.html", "shell"],
])("gives the fallback %s to a missing page, and not to a missing file", async (fallback, text) => {
  const steps = [
    { open: "https://a.example/orders/1.2" },
    { eval: "document.body.textContent", returns: text },
    { fetch: "/app.js" },
  ];
  const result = await runScenario({ steps }, { dir: scratch(app), fallback });
  expect(result.failures).toEqual([]);
  expect(statuses(result)).toEqual(["200 https://a.example/orders/1.2", "404 https://a.example/app.js"]);
});

it("answers from a recording, and masks its cookies unless asked not to", async () => {
  const har = recording("https://a.example/", [{ name: "Set-Cookie", value: "sid=s3cr3tvalue" }]);
  const scenario = { steps: [{ open: "https://a.example/" }, { fetch: "/" }] };
  const cookieWith = async (options) => (await runScenario(scenario, options)).requests[1].headers.cookie;
  expect(await cookieWith({ har })).toBe("sid=[masked]");
  expect(await cookieWith({ har, showSecrets: true })).toBe("sid=s3cr3tvalue");
});

it("reaches a live server on its own thread, within its budget", async () => {
  const listening = createServer((_, response) => response.end("real")).listen(0, "127.0.0.1");
  onTestFinished(() => void listening.close());
  await once(listening, "listening");
  const server = { origin: `http://127.0.0.1:${listening.address().port}` };
  const steps = [{ open: server.origin }, { fetch: "/a", as: "a" }, { expect: { fetch: "a", body: "real" } }];
  await assertScenario({ steps }, { live: server.origin });
  await expect(assertScenario({ steps }, { live: [server.origin], liveBudget: 1 })).rejects.toThrow(
    "The budget of 1 real requests is used up",
  );
});

it("refuses a folder that a route would hide", () =>
  expect(
    runScenario(
      { routes: { "https://a.example/*": {} }, steps: [{ open: "https://a.example/" }] },
      { dir: scratch() },
    ),
  ).rejects.toThrow('the option "dir" would answer nothing'));

it("starts the clock at the time that it is given", () =>
  assertScenario(
    { steps: [{ open: "https://a.example/" }, { eval: "Date.now()", returns: 86_400_000 }] },
    { startTime: new Date("1970-01-02Z") },
  ));

it.each([
  [() => ({ dir: "no-such-folder" }), 'cannot serve "no-such-folder"'],
  [() => ({ dir: 1 }), 'the option "dir" is a path, or a map'],
  [() => ({ fallback: true }), 'needs the option "dir"'],
  [() => ({ dir: scratch(), fallback: true }), 'the fallback "index.html" is not a file'],
  [() => ({ live: "localhost:3000" }), 'the option "live" must be an http or https URL'],
  [() => ({ live: true }), 'the option "live" is text, or a list'],
  [() => ({ startTime: "today" }), 'the option "startTime" is a Date'],
  [() => ({ har: recording("https://b.example/") }), "answered no request"],
])("refuses a site that cannot serve the scenario (%#)", (options, message) =>
  expect(runScenario({ steps: [{ open: "https://a.example/" }] }, options())).rejects.toMatchObject({
    name: "BadInput",
    message: expect.stringContaining(message),
  }),
);
