import { once } from "node:events";
import { Worker } from "node:worker_threads";

/**
 * A real HTTP server on loopback, in a thread of its own, since a live run blocks this one.
 * `handler` is the source of a function of the request, the response and the request's body.
 */
export async function startServer(handler, address = "127.0.0.1") {
  const thread = new Worker(
    `const { parentPort } = require("node:worker_threads");
     const zlib = require("node:zlib");
     const seen = [];
     const server = require("node:http").createServer({ insecureHTTPParser: true }, async (request, response) => {
       const entry = { method: request.method, url: request.url, headers: request.headers, body: "" };
       seen.push(entry);
       response.on("close", () => (entry.hungUp = !response.writableEnded));
       try { for await (const chunk of request) entry.body += chunk; } catch {}
       (${handler})(request, response, entry.body);
     });
     server.listen(0, "${address}", () => parentPort.postMessage(server.address().port));
     parentPort.on("message", () => parentPort.postMessage(seen.splice(0)));`,
    { eval: true },
  );
  const [port] = await once(thread, "message");
  return {
    port,
    origin: `http://127.0.0.1:${port}`,
    /** The requests since the last call. */
    async seen() {
      thread.postMessage(null);
      return (await once(thread, "message"))[0];
    },
    stop: () => thread.terminate(),
  };
}
