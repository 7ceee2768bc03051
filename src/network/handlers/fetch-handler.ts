import { HeaderList } from "../../infra/header-list.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { RouteFunction } from "../../scenario/handlers.ts";
import { describeValue } from "../../scenario/load/check.ts";
import { readAnswer } from "../../scenario/load/scenario.ts";
import { isPlainMap, isRecord } from "../../scenario/load/tree.ts";
import { DecodingError, decodeContent } from "../live/decoding.ts";
import { headersOf, relayBody } from "../live/message.ts";
import type { HeaderPairs, LiveRequest } from "../live/protocol.ts";
import type { Reply } from "./reply.ts";
import { keepingCookies } from "./response-class.ts";

/** The class is the test's own global, which may be happy-dom's. That drops `Cookie` and the like from an init. */
function requestOf(live: LiveRequest): Request {
  const { origin, path, method, body } = live;
  const request = new Request(origin + path, { method, body: body && Buffer.from(body) });
  request.headers.set("Host", origin.slice(origin.indexOf("//") + 2));
  for (const { name, value } of headersOf(live).all) request.headers.set(name, value);
  return request;
}

/** Tests, polyfills and frameworks each have a class of their own. */
function isResponse(value: unknown): value is Response {
  return isRecord(value) && typeof value.arrayBuffer === "function" && typeof value.status === "number";
}

function linesOf({ headers }: Response): HeaderPairs {
  const cookies = headers.getSetCookie?.() ?? [];
  const lines: HeaderPairs = [...headers].filter(
    ([name]) => cookies.length === 0 || !/^set-cookie$/i.test(name),
  );
  return [...lines, ...cookies.map((value): HeaderPairs[0] => ["set-cookie", value])];
}

async function* chunksOf(response: Response, signal: AbortSignal): AsyncIterable<Uint8Array> {
  if (!response.body?.getReader) return yield new Uint8Array(await response.arrayBuffer());
  const reader = response.body.getReader();
  signal.addEventListener("abort", () => void reader.cancel().catch(() => {}));
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield Buffer.from(next.value);
}

async function relay(response: Response, live: LiveRequest, reply: Reply): Promise<void> {
  if (response.type === "error") return reply.spell({ fail: true });
  if (response.bodyUsed)
    throw new BadInput("its Response has been read already; make a new one for each request");
  const headers = linesOf(response);
  reply.add({ type: "head", status: response.status, statusText: response.statusText, headers });
  // One that `fetch()` gave has been decoded, whatever its header says.
  const codings = (!response.url && HeaderList.from(headers).members("content-encoding")) || [];
  try {
    const chunks = decodeContent(chunksOf(response, reply.controller.signal), codings);
    await relayBody(chunks, live.bodyBytes, (event) => reply.add(event));
    reply.add({ type: "end" });
  } catch (error) {
    const reason = error instanceof DecodingError ? "body-decoding" : "body-broken";
    reply.add({ type: "error", reason, detail: String((error as Error | undefined)?.message ?? error) });
  }
}

/** Has a function from a `Request` to a `Response` answer. */
export async function askFunction(handler: RouteFunction, live: LiveRequest, reply: Reply): Promise<void> {
  const answer: unknown = await keepingCookies(handler, requestOf(live));
  if (isResponse(answer)) return relay(answer, live, reply);
  if (isPlainMap(answer)) return reply.spell(readAnswer(answer));
  throw new BadInput(
    `it must return a Response, or a map such as { status, headers, body }, but it returned ${describeValue(answer)}`,
  );
}
