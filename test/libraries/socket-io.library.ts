import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { installation } from "../../src/browsers/chromium/driver/installation.ts";
import { startFirst } from "../../src/browsers/chromium/driver/start.ts";
import { findPrograms } from "../../src/browsers/driving/programs.ts";
import { urlOf } from "../../src/infra/url.ts";
import { LiveServers, reachOrigins } from "../../src/network/live.ts";
import { Runner } from "../../src/runner/runner.ts";
import { loadScenarioValue } from "../../src/scenario/load.ts";
import { buildSite } from "./sites.ts";

/** A real socket.io server, in a thread of its own since a live run blocks this one. It keeps a list for each connection. */
const SERVER = `
  const { parentPort, workerData: { dir, from } } = require("node:worker_threads");
  const { Server } = require("node:module").createRequire(from)("socket.io");
  const server = require("node:http").createServer(({ url }, response) => {
    const isScript = url.endsWith(".js");
    response.setHeader("Content-Type", isScript ? "text/javascript" : "text/html");
    response.end(url === "/elsewhere" ? "<p>Elsewhere" : require("node:fs").readFileSync(dir + (isScript ? url : "/index.html")));
  });
  const seen = [];
  new Server(server, { pingInterval: 4000, pingTimeout: 8000 }).on("connection", (socket) => {
    const lines = ["opened by " + socket.handshake.query.transport];
    seen.push(lines);
    socket.on("say", async (what, done) => {
      const answer = await socket.emitWithAck("question", "well");
      lines.push([Buffer.isBuffer(what) ? [...what] : what, answer].join(" "));
      done(socket.conn.transport.name);
    });
  });
  server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));
  parentPort.on("message", () => parentPort.postMessage(seen.splice(0)));`;

const until = (condition) =>
  `new Promise(function look(done) { ${condition} ? done() : setTimeout(look, 25, done); })`;

/** The same script for both browsers. It ends with the transport that the server saw each message on. */
function stepsFor(origin, transport) {
  const ready = { eval: until(`socket.connected && socket.io.engine.transport.name === "${transport}"`) };
  const say = (what) => ({ eval: `socket.emitWithAck("say", ${what})`, returns: transport });
  return [
    ready,
    say('"héllo"'),
    say("new Uint8Array([1, 2])"),
    { offline: true },
    { eval: until("socket.disconnected") },
    { eval: 'void (window.queued = socket.emitWithAck("say", "queued"))' },
    { wait: 500 },
    { online: true },
    { eval: "queued.then(() => {})" },
    ready,
    say('"online"'),
    { goto: `${origin}/elsewhere` },
    { back: "tab" },
    { wait: 1500 },
    ready,
    { eval: "window.queued !== undefined", returns: true },
    // On pagehide the library stops listening to its poll, and starts no other. So a page that polls gets no answer
    // until its heartbeat has timed out and it has connected again.
    {
      eval: `void (window.back = socket.emitWithAck("say", "back").catch(() => socket.emitWithAck("say", "back").then(() => "second try")))`,
    },
    { wait: transport === "polling" ? 13_000 : 0 },
    { eval: "back", returns: transport === "polling" ? "second try" : transport },
  ];
}

async function inModel(url, steps) {
  const live = new LiveServers(reachOrigins([urlOf(url).origin]));
  const scenario = loadScenarioValue({ spec: "chromium", steps: [{ open: url }, ...steps] });
  const { result } = await new Runner().run(scenario, { site: { live } }).finally(() => live.close());
  expect([result.error, result.failures]).toEqual([undefined, []]);
}

async function inBrowser(browser, url, steps) {
  const page = await browser.newPage();
  const session = await page.createCDPSession();
  const evaluate = async (expression) =>
    (await session.send("Runtime.evaluate", { expression, awaitPromise: true })).result.value;
  await page.goto(url);
  for (const step of steps) {
    if (step.eval) expect(await evaluate(step.eval)).toBe(step.returns);
    else if ("wait" in step) await new Promise((done) => setTimeout(done, step.wait));
    else if (step.goto) await page.goto(step.goto);
    else if (step.back) await page.goBack();
    else await page.setOfflineMode(step.offline === true);
  }
  await page.close();
}

describe("a real socket.io server gets what it gets from Chromium, offline and back included,", () => {
  let [browser, thread, origin] = [];
  const seen = async () => (thread.postMessage(null), (await once(thread, "message"))[0]);

  beforeAll(async () => {
    const workerData = { dir: await buildSite("socket.io"), from: import.meta.filename };
    thread = new Worker(SERVER, { eval: true, workerData });
    origin = `http://127.0.0.1:${(await once(thread, "message"))[0]}`;
    const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu"];
    browser = await startFirst(findPrograms(installation, undefined), () => ({ args, timeout: 60_000 }));
  });
  afterAll(() => Promise.all([browser?.close(), thread?.terminate()]));

  it.each([
    ["by polling that is upgraded", "", "websocket"],
    ["by WebSocket alone", "?transports=websocket", "websocket"],
    ["by polling alone", "?transports=polling", "polling"],
  ])("%s", async (_, query, transport) => {
    const [url, steps] = [`${origin}/${query}`, stepsFor(origin, transport)];
    await inModel(url, steps);
    const fromModel = await seen();
    await inBrowser(browser, url, steps);
    expect(fromModel).toEqual(await seen());
    expect(fromModel.flat()).toEqual(expect.arrayContaining(["1,2 well!", "queued well!", "back well!"]));
  });
});
