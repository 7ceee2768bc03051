import type { ResponseHead } from "../agent/network.ts";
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

/** The status and headers that a route answers with. */
export function responseHead(
  { status = 200, statusText, headers, echo }: RouteResponse,
  request: HeaderList,
): ResponseHead {
  const list = headerList(headers);
  for (const [name, from] of echo ? Object.entries(echo) : []) {
    const value = request.get(headerKey(from));
    if (value !== null) list.set(name, value);
  }
  const namesType = headers && Object.keys(headers).some((name) => headerKey(name) === "content-type");
  if (!namesType) list.appendIfAbsent("Content-Type", "text/html");
  return { status, statusText: statusText ?? reasonPhrase(status), headers: list };
}

/** Whether all of it, or the rest of its body, waits for a `release` step. */
export function awaitsRelease({ hold, holdAfter }: RouteResponse): boolean {
  return Boolean(hold) || holdAfter !== undefined;
}
