import { createHash } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { connect as connectTls } from "node:tls";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { LoopbackServer } from "../../../src/compare/server/loopback.ts";
import { ServedWeb } from "../../../src/compare/server/web.ts";
import { HeaderList } from "../../../src/infra/header-list.ts";

/** Sends a request to a server that answers everything with `response`. */
async function ask(response, text, open = connect) {
  const server = await LoopbackServer.start();
  const web = new ServedWeb({ routes: [{ url: "*", responses: [response] }] }, () => false);
  server.handler = (...args) => web.receive(...args);
  onTestFinished(() => server.close());
  const socket = open({ host: "127.0.0.1", port: server.port, rejectUnauthorized: false });
  socket.write(text);
  await vi.waitUntil(() => web.requests.length > 0, 30_000);
  return { server, web, socket, answer: async () => String((await once(socket, "data"))[0]) };
}

const GET = "GET /1 HTTP/1.1\r\nHost: a.example\r\n\r\n";

describe("the served web", () => {
  function receive(arrival) {
    const web = new ServedWeb(
      { routes: [] },
      () => false,
      0,
      () => arrival,
    );
    const responder = {
      refuse: vi.fn(),
      onHangUp() {},
      writer: () => ({ uploaded() {}, response() {}, data() {}, end() {} }),
    };
    const headers = HeaderList.from([["Host", "a.example"]]);
    web.receive({ method: "GET", target: "/sw.js", headers, body: Buffer.alloc(0) }, "https", responder);
    return { web, responder };
  }

  it("keeps a request waiting until its time", () => {
    const { web } = receive(1500);
    const countAt = (time) => (web.advanceTo(time), web.requests.length);
    expect([1499, 1500].map(countAt)).toEqual([0, 1]);
  });

  it("turns away one whose time never comes", () => {
    const { web, responder } = receive(Number.POSITIVE_INFINITY);
    expect([web.requests.length, responder.refuse.mock.calls.length]).toEqual([0, 1]);
  });
});

describe("the loopback server", () => {
  it("takes any method, with its body", async () => {
    const { web, answer } = await ask(
      { status: 201 },
      "odd /1 HTTP/1.1\r\nHost: a.example:8080\r\nContent-Length: 2\r\n\r\nhi",
    );
    expect(web.requests).toMatchObject([{ method: "odd", url: "http://a.example:8080/1", bodyBytes: 2 }]);
    expect(await answer()).toMatch(/^HTTP\/1.1 201 Created\r\n/);
  });

  it("speaks TLS on the same port, with the key whose fingerprint it gives", async () => {
    const { server, web, socket } = await ask({}, GET, connectTls);
    const key = socket.getPeerX509Certificate().publicKey.export({ type: "spki", format: "der" });
    expect(web.requests[0].url).toBe("https://a.example/1");
    expect(createHash("sha256").update(key).digest("base64")).toBe(server.fingerprint);
  });

  it("answers a delayed request only when its clock is moved", async () => {
    const { web } = await ask({ delay: 5000 }, GET);
    const outcomes = [4999, 5000].map((time) => (web.advanceTo(time), web.requests[0].outcome));
    expect(outcomes).toEqual(["pending", "completed"]);
  });

  it("notes a client that hangs up on a held request", async () => {
    const { web, socket } = await ask({ hold: true }, GET);
    socket.destroy();
    await vi.waitFor(() => expect(web.requests[0].outcome).toBe("canceled"), 30_000);
  });

  it("moves the scenario's dates to today", async () => {
    const { answer } = await ask({ headers: { Date: "Tue, 01 Jan 2030 00:00:00 GMT" } }, GET);
    const date = Date.parse(/Date: (.*)/.exec(await answer())[1]);
    expect(Math.abs(date - Date.now())).toBeLessThan(3_600_000);
  });
});
