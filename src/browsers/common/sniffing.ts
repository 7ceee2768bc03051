import type { Agent } from "../../agent/agent.ts";
import type { ResponseHead } from "../../agent/network.ts";
import type { Signal, Steps } from "../../agent/threads.ts";
import type { ByteStream } from "../../fetch/body.ts";
import { type FetchParams, isCanceled } from "../../fetch/records.ts";
import type { Response } from "../../fetch/response.ts";
import { isOngoing, type Navigation } from "../../navigables/navigation-record.ts";

export const SNIFFED_BYTES = 1024;

export function essenceOf(ua: Agent, { headers }: ResponseHead): string {
  return ua.extractMimeType(headers)?.essence ?? "";
}

/** Waits on `changed` until `isOver` holds, or there will be no more of a body. */
export function* awaitStream(changed: Signal, stream: ByteStream, isOver: () => boolean): Steps {
  const wake = () => changed.fire();
  stream.observe({ chunk: wake, end: wake, fail: wake });
  while (stream.state === "readable" && !isOver()) yield changed;
}

export function awaitBody(fetchParams: FetchParams, stream: ByteStream, isEnough: () => boolean): Steps {
  return awaitStream(fetchParams.controller.changed, stream, () => isEnough() || isCanceled(fetchParams));
}

/** Waits for so many bytes of the body, or for its end, and says how many have come. */
export function* peek(navigation: Navigation, { body }: Response, count: number): Steps<number> {
  if (body === null) return 0;
  const { stream } = body;
  yield* awaitStream(
    navigation.changed,
    stream,
    () => stream.bytes.length >= count || !isOngoing(navigation),
  );
  return stream.bytes.length;
}
