import type { Agent } from "../../agent/agent.ts";
import type { WireRequest } from "../../agent/network.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { acceptLanguage } from "../../infra/locale.ts";
import { acceptEncoding } from "./decoding.ts";
import type { Endpoint, HeaderPairs, LiveEvent, LiveLimits, LiveRequest } from "./protocol.ts";

/** A request as plain data. */
export function messageOf(
  ua: Agent,
  { method, url, headers, body }: WireRequest,
): Omit<LiveRequest, keyof Endpoint | keyof LiveLimits> {
  return {
    origin: url.origin.serialized,
    path: url.query === null ? url.path : `${url.path}?${url.query}`,
    method,
    headers: headers.all.map(({ name, value }) => [name, value]),
    body: body && toUint8Array(body),
    locale: ua.settings.locale,
    userAgent: ua.constants.userAgent,
  };
}

/** The headers that the model leaves to the network. */
function defaultHeaders({ locale, userAgent }: LiveRequest): HeaderPairs {
  return [
    ["User-Agent", userAgent],
    ["Accept-Language", acceptLanguage(locale)],
    ["Accept-Encoding", acceptEncoding],
  ];
}

export function headersOf(live: LiveRequest): HeaderList {
  const given = HeaderList.from(live.headers);
  const headers = new HeaderList();
  // Browsers send the values of one name on one line.
  for (const { name, key } of given.all) headers.appendIfAbsent(name, given.get(key) ?? "");
  for (const [name, value] of defaultHeaders(live)) headers.appendIfAbsent(name, value);
  return headers;
}

export async function relayBody(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
  emit: (event: LiveEvent) => void,
): Promise<void> {
  let room = limit;
  for await (const chunk of chunks) {
    room -= chunk.length;
    if (room < 0) throw new Error(`it is past the limit of ${limit} bytes`);
    emit({ type: "data", chunk: new Uint8Array(chunk) });
  }
}
