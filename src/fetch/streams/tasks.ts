import type { Agent } from "../../agent/agent.ts";
import type { Refusal } from "../response.ts";
import type { OpenStream } from "./records.ts";

/** One task source serves both kinds of stream, and keeps their events in order. */
export function queueStreamTask(ua: Agent, { client, url }: OpenStream, kind: string, run: () => void): void {
  ua.runtime.queueTask(client, "stream", run, url.hrefWithoutFragment, kind);
}

export function noteCreated(ua: Agent, stream: OpenStream): void {
  const { id, client, kind, url } = stream;
  ua.openStreams.add(stream);
  ua.emit({ type: "stream-created", stream: id, client: client.id, kind, url });
}

/** Only the first cause of a stream's end is logged. `why` is null if its page asked for it. */
export function noteClosed(ua: Agent, stream: OpenStream, why: Refusal | null): void {
  if (ua.openStreams.delete(stream))
    ua.emit({
      type: "stream-closed",
      stream: stream.id,
      reason: why?.reason ?? null,
      detail: why?.detail ?? "",
    });
}
