import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { program } from "../../src/cli/workers.ts";
import { urlOf } from "../../src/infra/url.ts";
import { findTests } from "../../src/wpt/discovery.ts";
import { Queues } from "../../src/wpt/dispatcher.ts";
import { surprises } from "../../src/wpt/expectations.ts";
import { WptServer } from "../../src/wpt/server.ts";
import { collectTests, Suite } from "../../src/wpt/suite.ts";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { uasim } from "../support/uasim.ts";

const page = (script, head = "") =>
  `${head}<script src="/resources/testharness.js"></script><script src="/resources/testharnessreport.js"></script><script>${script}</script>`;

/** A stand-in for a checkout, with as much of the harness's interface as the runner uses. */
const files = {
  "/resources/testharness.js": `
    const tests = [], pending = [];
    let onResult, onDone;
    function setup() {}
    function add_result_callback(callback) { onResult = callback; }
    function add_completion_callback(callback) { onDone = callback; }
    function check(name, steps) {
      pending.push((async () => {
        const test = { name, status: (await steps()) ? 0 : 1, message: null };
        tests.push(test);
        onResult(test);
      })());
    }
    onload = () => Promise.all(pending).then(() => onDone(tests, { status: 0 }));`,
  "/resources/testdriver.js": "test_driver = {}; test_driver_internal = {};",
  "/good/hosts.html": page(`
    const reaches = (host) => fetch("//" + host + "/", { mode: "no-cors" }).then(() => true, () => false);
    check("a subdomain", () => reaches("www1." + location.host));
    check("no other host", async () => !(await reaches("elsewhere.test:" + location.port)));`),
  "/good/click.html": page(
    `check("activation", async () => (await test_driver.click(document.documentElement), navigator.userActivation.isActive))`,
    '<script src="/resources/testdriver.js"></script><script src="/resources/testdriver-vendor.js"></script>',
  ),
  "/good/framed.html": page('check("outer", () => true)', '<iframe src="/bad/half.html"></iframe>'),
  "/bad/half.html": page('check("holds", () => true); check("breaks", () => false)'),
  "/bad/stuck.html": page('check("holds", () => true); check("waits", () => new Promise(() => {}))'),
  "/odd/reloads.html": page("location.reload(); check('waits', () => new Promise(() => {}))"),
  "/kinds/a.any.js":
    "// META: global=window,worker\n// META: variant=?1\n// META: variant=?2\nx\n// META: variant=?3",
  "/kinds/b.https.any.js": "",
  "/kinds/c.h2.window.js": "",
  "/kinds/d.worker.js": "",
  "/kinds/e.html": page("", "<meta name=variant content='?x'>"),
  "/kinds/helper.html": "<p>",
  "/kinds/helper.js": "",
  "/kinds/ref.html": "<link rel=match href=helper.html>",
  "/kinds/resources/f.html": page(""),
};

const server = await startServer(`(request, response) => {
  const files = ${JSON.stringify(files)};
  const path = request.url.split("?")[0];
  const ports = ["HTTP_PORT", "HTTP_PORT2", "HTTPS_PORT", "HTTPS_PORT2"].map((name) => name + " = '" + request.socket.localPort + "';");
  files["/common/get-host-info.sub.js"] = [...ports, "ORIGINAL_HOST = 'one.test';", "NOTSAMESITE_HOST = 'two.test';"].join("\\n");
  const names = Object.keys(files).filter((name) => path.endsWith("/") && name.startsWith(path));
  const links = [...new Set(names.map((name) => /[^/]+\\/?/.exec(name.slice(path.length))[0]))].map((name) => '<a href="' + name + '"></a>');
  const body = files[path] ?? (links.length > 0 ? "<title>Directory listing for " + path + "</title>" + links.join("") : null);
  response.writeHead(body === null ? 404 : 200, { "Content-Type": path.endsWith(".js") ? "text/javascript" : "text/html" }).end(body ?? "");
}`);
afterAll(() => server.stop());

const wpt = (...args) => uasim("wpt", "--server", server.origin, ...args);
const connect = () => WptServer.connect(urlOf(server.origin).origin);

describe("finding tests", () => {
  test("gives one for each global and variant, and counts those that cannot run", async () => {
    const tests = await findTests(await connect(), "/kinds/");
    expect(
      tests.map(({ id, isSecure, obstacle }) =>
        [id.slice(6), isSecure && "https", obstacle].filter(Boolean).join(" "),
      ),
    ).toEqual([
      ...["html", "worker.html", "sharedworker.html"].flatMap((end) => [`a.any.${end}?1`, `a.any.${end}?2`]),
      "a.any.serviceworker.html?1 https",
      "a.any.serviceworker.html?2 https",
      "b.https.any.html https",
      "b.https.any.worker.html https",
      "c.h2.window.html needs HTTP/2",
      "d.worker.html",
      "e.html?x",
      "ref.html does not use testharness.js",
    ]);
  });

  test.each([
    ["kinds/a.any.js", 8],
    ["kinds/a.any.worker.html", 2],
    ["kinds/a.any.html?2", 1],
    ["kinds/d.worker.html", 1],
  ])("takes %s", async (path, count) => {
    expect(await findTests(await connect(), path)).toHaveLength(count);
  });
});

test("only the server's own names and ports are reached", async () => {
  const wptServer = await connect();
  const hosts = ["a.one.test", "two.test", "nonexistent.one.test", "done.test"].map(
    (host) => `${host}:${server.port}`,
  );
  const addresses = [...hosts, "one.test:1"].map(
    (host) => wptServer.reach(urlOf(`http://${host}/`))?.address,
  );
  expect(addresses).toEqual(["127.0.0.1", "127.0.0.1", undefined, undefined, undefined]);
});

test("a queue is polled once for each message, and now and then", () => {
  const queues = new Queues();
  const request = (method) => ({
    method,
    url: urlOf("http://one.test/common/dispatcher/dispatcher.py?uuid=a"),
  });
  const goesOut = (now) => !queues.isIdlePoll(request("GET"), now);
  expect([goesOut(0), queues.isIdlePoll(request("POST"), 0)]).toEqual([false, false]);
  for (const method of ["POST", "OPTIONS", "GET", "POST"]) queues.noteFinished(request(method));
  expect([1, 2, 3, 5002, 5003].map(goesOut)).toEqual([true, true, false, true, false]);
});

test.each([
  [{ fail: ["b"] }, []],
  [{ fail: 1 }, []],
  [{}, ["fail: b"]],
  [{ fail: ["a", "b", "c"] }, ["unexpected pass: a", 'there is no subtest "c"']],
  [{ fail: 2 }, ["unexpected pass: 1 subtest did not pass, and not 2"]],
  [{ fail: 1, status: "timeout" }, ["the harness's status is ok, and not timeout"]],
])("one pass and one failure against %j", (expectation, expected) => {
  const subtests = [
    { name: "a", status: "pass" },
    { name: "b", status: "fail", message: "" },
  ];
  expect(surprises({ status: "ok", message: "", subtests }, expectation)).toEqual(expected);
});

describe("uasim wpt", { timeout: 60_000 }, () => {
  test("runs tests, and counts them by folder", async () => {
    const { status, stdout } = await wpt("good", "bad", "kinds/ref.html", "--json", "--jobs", "2");
    const { folders, tests } = JSON.parse(stdout);
    expect(folders).toMatchObject([
      { files: 3, passed: 3, failed: 0, subtests: 4, subtestsPassed: 4 },
      { files: 2, passed: 0, failed: 2, subtests: 3, subtestsPassed: 2 },
      { files: 1, notRunnable: 1 },
    ]);
    expect([status, tests[4].status]).toEqual([1, "timeout"]);
  });

  test("keeps the results of the files that finished before it was stopped", async () => {
    const found = await collectTests(await connect(), ["good"]);
    const setup = { server: server.origin, trace: false };
    const suite = new Suite(found, { expectations: new Map(), jobs: 1, program, setup });
    const statuses = [];
    await suite.run(({ status }) => {
      statuses.push(status);
      void suite.stop();
    });
    expect([statuses, suite.finishedFiles, suite.fileCount]).toEqual([["ok"], 1, 3]);
  });

  test("ends a test whose page starts over", async () => {
    expect((await wpt("odd")).stdout).toContain("the test's page was loaded again");
  });

  test("writes expectations, and wants a reason for each", async () => {
    const file = join(
      scratch({ "e.yaml": "bad/half.html: { reason: kept }\ngood/hosts.html: { reason: mended, fail: 1 }" }),
      "e.yaml",
    );
    await wpt("bad", "good/hosts.html", "--expect", file, "--update");
    expect(parse(readFileSync(file, "utf8"))).toEqual({
      "bad/half.html": { reason: "kept", fail: ["breaks"] },
      "bad/stuck.html": { reason: "", status: "timeout" },
    });
    expect(await wpt("bad", "--expect", file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("say why"),
    });
  });

  test("passes on known failures, and fails on an unexpected pass", async () => {
    const known =
      "bad/half.html: { reason: a, fail: [breaks] }\nbad/stuck.html: { reason: b, skip: true }\ngood/framed.html: { reason: c, fail: [outer] }";
    const file = join(scratch({ "e.yaml": known }), "e.yaml");
    expect((await wpt("bad", "--expect", file)).status).toBe(0);
    expect(await wpt("good/framed.html", "--expect", file)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("unexpected pass: outer"),
    });
  });

  test.each([
    [["nowhere"], 'no test at "nowhere"'],
    [["good", "--update"], "--update needs --expect"],
    [["good", "--sample", "0"], "--sample takes a whole number"],
    [["good", "--server", `https://127.0.0.1:${server.port}`], "http port on loopback"],
  ])("refuses %j", async (args, message) => {
    expect(await wpt(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("says so when the server is another one, or gone", async () => {
    const other = await startServer("(_, response) => response.end()");
    expect((await wpt("good", "--server", other.origin)).stderr).toContain("is not a WPT server");
    await other.stop();
    expect((await wpt("good", "--server", other.origin)).stderr).toContain('is "wpt serve" running?');
  });
});
