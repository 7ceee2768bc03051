import type { ResponseHead } from "../agent/network.ts";
import { acceptValueFor } from "../fetch/streams/handshake-keys.ts";
import { HeaderList, headerKey } from "../infra/header-list.ts";
import { encodeHeader, headerLines } from "../scenario/bodies.ts";
import type { HeaderMap, RouteResponse } from "../scenario/types.ts";

let reasonPhrases: Record<number, string | undefined> | undefined;

function reasonPhrase(status: number): string {
  // Node's HTTP module takes a while to load, and most scenarios can do without it.
  if (status === 200) return "OK";
  reasonPhrases ??= process.getBuiltinModule("node:http").STATUS_CODES;
  return reasonPhrases[status] ?? "";
}

function headerList(headers: HeaderMap | undefined): HeaderList {
  const list = new HeaderList();
  if (headers === undefined) return list;
  for (const [name, value] of headerLines(headers)) list.append(name, encodeHeader(value.trim()));
  return list;
}

export function earlyHintsHead(headers: HeaderMap): ResponseHead {
  return { status: 103, statusText: "Early Hints", headers: headerList(headers) };
}

function names(headers: HeaderMap | undefined, key: string): boolean {
  for (const name in headers) if (name.length === key.length && headerKey(name) === key) return true;
  return false;
}

/** The status and headers that a route answers with. */
export function responseHead(
  { status = 200, statusText, headers, echo, stream }: RouteResponse,
  request: HeaderList,
): ResponseHead {
  const list = headerList(headers);
  for (const [name, from] of echo ? Object.entries(echo) : []) {
    const value = request.get(headerKey(from));
    if (value !== null) list.set(name, value);
  }
  if (!names(headers, "content-type"))
    list.appendIfAbsent("Content-Type", stream ? "text/event-stream" : "text/html");
  return { status, statusText: statusText ?? reasonPhrase(status), headers: list };
}

export function isSocketHandshake(request: HeaderList): boolean {
  return request.get("upgrade") === "websocket";
}

/** Accepts a WebSocket, with the first subprotocol that it offers. The route's own headers win. */
export function switchingHead({ headers, echo }: RouteResponse, request: HeaderList): ResponseHead {
  const head = responseHead(
    { status: 101, headers: { ...headers, "Content-Type": [] }, ...(echo && { echo }) },
    request,
  );
  const usual = {
    Upgrade: "websocket",
    Connection: "Upgrade",
    "Sec-WebSocket-Accept": acceptValueFor(request.get("sec-websocket-key") ?? ""),
    "Sec-WebSocket-Protocol": request.members("sec-websocket-protocol")?.[0],
  };
  for (const [name, value] of Object.entries(usual))
    if (value !== undefined && !names(headers, headerKey(name))) head.headers.appendIfAbsent(name, value);
  return head;
}

/** Whether a response has no end that anything should wait for. */
export function isEndless({ status, headers }: ResponseHead): boolean {
  return status === 101 || /^text\/event-stream\b/i.test(headers.get("content-type") ?? "");
}

/** Whether all of it, or the rest of its body, waits for a `release` step. */
export function awaitsRelease({ hold, holdAfter }: RouteResponse): boolean {
  return Boolean(hold) || holdAfter !== undefined;
}
