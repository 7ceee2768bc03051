import { afterAll, describe, expect, test } from "vitest";
import { urlOf } from "../../src/infra/url.ts";
import { LiveServers, reachOrigins } from "../../src/network/live.ts";
import { Runner } from "../../src/runner/runner.ts";
import { loadScenarioValue } from "../../src/scenario/load.ts";
import { startServer } from "../support/server.ts";

const home = await startServer(`(request, response) => {
  const answers = {
    "/": () => {
      const { server } = request.socket;
      globalThis.sockets ??= new (require("ws").WebSocketServer)({ server, path: "/live", perMessageDeflate: { threshold: 0 } })
        .on("connection", (socket) => socket.on("message", (data, binary) => {
          if (String(data) === "bye") socket.close(4000, "done");
          else socket.ping(() => socket.send(data, { binary }));
        }));
      response.end();
    },
    "/feed": () => (globalThis.open = response).writeHead(200, { "Content-Type": "text/event-stream" }).write("data: a\\n\\n"),
    "/poll": () => (globalThis.open = response),
    "/tell": () => (open.end("data: b\\n\\n"), response.end()),
  };
  answers[request.url]?.();
}`);
const reach = reachOrigins([urlOf(home.origin).origin]);
const live = new LiveServers(reach, { budget: { all: 20, unsafe: 0 } });
afterAll(() => Promise.all([home.stop(), live.close()]));

async function run(...steps) {
  const scenario = loadScenarioValue({ steps: [{ open: `${home.origin}/` }, ...steps] });
  const { result } = await new Runner().run(scenario, { site: { live } });
  return { ...result, faults: [result.error ?? [], result.failures].flat().map(({ message }) => message) };
}

const connect = { eval: 's = new WebSocket("/live"); new Promise((done) => (s.onopen = () => done()))' };
const next = (type, script) =>
  `new Promise((done) => { s.on${type} = (e) => done(e.data ?? [e.code, e.reason]); ${script} })`;

describe("with a live server", () => {
  test("an open event stream holds no step up", async () => {
    const { faults } = await run(
      { eval: next("message", "").replace("{ s", '{ s = new EventSource("/feed"); s'), returns: "a" },
      { expect: { request: `${home.origin}/feed`, outcome: "pending" } },
      { eval: next("message", 'fetch("/tell")'), returns: "b" },
    );
    expect(faults).toEqual([]);
  });

  test("a long poll is left open with a warning, and its wait takes none of the page's time", async () => {
    const { faults, warnings } = await run(
      { eval: 'start = performance.now(); poll = fetch("/poll").then((r) => r.text()); 0' },
      { eval: "performance.now() - start", returns: 0 },
      { expect: { request: `${home.origin}/poll`, outcome: "pending" } },
      { eval: 'fetch("/tell"); poll', returns: "data: b\n\n" },
    );
    expect(faults).toEqual([]);
    expect(warnings.map(({ reason }) => reason)).toEqual(["long-poll"]);
  });

  test("a WebSocket carries compressed messages, answers pings and closes cleanly", async () => {
    const { faults } = await run(
      connect,
      { eval: next("message", 's.send("é")'), returns: "é" },
      { eval: "s.extensions.split(';')[0]", returns: "permessage-deflate" },
      { eval: next("close", 's.send("bye")'), returns: [4000, "done"] },
      { expect: { socket: `${home.origin}/live`, sent: ["é", "bye"], closedBy: "server" } },
    );
    expect(faults).toEqual([]);
  });

  test("a WebSocket that the server refuses fails", async () => {
    const refused = { eval: `s = new WebSocket("/other"); ${next("close", "")}`, returns: [1006, ""] };
    expect((await run(refused)).faults).toEqual([]);
  });

  test("messages count against the budget", async () => {
    const { faults } = await run(connect, { eval: 'for (let i = 0; i < 30; i++) s.send("a")' });
    expect(faults).toEqual([expect.stringContaining("so a message to")]);
  });
});
