import { describe, expect, it } from "vitest";
import { EventStreamParser } from "../../../src/fetch/streams/event-stream.ts";

function parse(...chunks) {
  const source = { reconnectionTime: 3000, lastEventId: "" };
  const parser = new EventStreamParser(source);
  const events = chunks.flatMap((chunk) => parser.read(Buffer.from(chunk)));
  return { events: events.map(({ type, data, lastEventId }) => [type, data, lastEventId]), ...source };
}

describe("an event stream", () => {
  it("gives the same events wherever its chunks end", () => {
    const bytes = Buffer.from("\ufeffid: é\r\nevent: a\rdata: 1\ndata:  2\r\n\r\n: note\ndata\n\ndata: cut");
    const events = [
      ["a", "1\n 2", "é"],
      ["message", "", "é"],
    ];
    for (let at = 0; at <= bytes.length; at++)
      expect(parse(bytes.subarray(0, at), bytes.subarray(at)).events).toEqual(events);
  });

  it("sets the last id only at the end of an event, and never to one with a NUL", () => {
    expect(parse("id: 1\n\nid: \0\n\nid: 2\n").lastEventId).toBe("1");
  });

  it("takes only digits for a reconnection time", () => {
    expect(parse("retry: 050\nretry: 1s\nretry:\n").reconnectionTime).toBe(50);
  });

  it("forgets the type of an event that has no data", () => {
    expect(parse("event: a\n\ndata: 1\n\n").events).toEqual([["message", "1", ""]]);
  });
});
