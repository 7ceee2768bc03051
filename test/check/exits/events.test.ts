import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { payloadsOf } from "../../../src/check/exits/events.ts";
import { urlOf } from "../../../src/infra/url.ts";

const read = (body, query = "") =>
  payloadsOf(
    urlOf(`https://log.example/c${query}`),
    Buffer.from(typeof body === "object" && !Buffer.isBuffer(body) ? JSON.stringify(body) : body),
  );
const batch = [{ event: "a" }, { event: "b" }];
const [ID, OTHER_ID] = ["3f2b8c1e-9d4a-4c6b-8e2f-1a5b7c9d0e3f", "7c9d0e3f-9d4a-4c6b-8e2f-1a5b3f2b8c1e"];

describe("the events in a request", () => {
  it.each([
    ["a list", batch],
    ["an envelope", { key: "k", batch }],
    ["a line each", batch.map((one) => JSON.stringify(one)).join("\n")],
    ["lines after a header", [{ metadata: {} }, ...batch].map((one) => JSON.stringify(one)).join("\n")],
    ["base64", btoa(JSON.stringify({ batch, sent_at: "now" }))],
    ["JSON in a form", `data=${encodeURIComponent(JSON.stringify(batch))}`],
    ["base64 in a form", `data=${encodeURIComponent(btoa(JSON.stringify(batch)))}`],
    [
      "a multipart form",
      `--x\r\nContent-Disposition: form-data; name="events"\r\n\r\n${JSON.stringify(batch)}\r\n--x--\r\n`,
    ],
    ["a query on each line", "en=a&x=1\r\nen=b&x=2"],
    ["items with headers", '{}\n{"type":"a"}\n{"n":1}\n{"type":"b"}\n{"n":2}'],
  ])("are found in %s", (_, body) => {
    expect(read(body).map(({ name }) => name)).toEqual(["a", "b"]);
  });

  it("are found in a query", () => {
    expect(read("", `?data=${btoa(JSON.stringify(batch))}`).map(({ name }) => name)).toEqual(["a", "b"]);
  });

  it("are one where a list is a part of the event", () => {
    expect(
      [read({ event: "order", data: batch }), read({ order: 1, items: batch })].map(({ length }) => length),
    ).toEqual([1, 1]);
  });

  it("are one for bytes that are not text, and say so", () => {
    expect(read(Buffer.from([0xff, 0, 1]))).toMatchObject([{ name: null, isOpaque: true }]);
  });

  it("are found in any JSON, text or bytes without an error", () => {
    const key = fc.constantFrom(
      "",
      "t",
      "event",
      "data",
      "batch",
      "toString",
      "valueOf",
      "__proto__",
      "properties",
    );
    const json = fc.anything({ key, maxDepth: 4 }).map((value) => JSON.stringify(value) ?? "");
    const body = fc.oneof(
      json,
      fc.array(json).map((lines) => lines.join("\n")),
      fc.string(),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    fc.assert(
      fc.property(body, (one) => read(one).length > 0),
      { seed: 1, numRuns: 500 },
    );
  });

  it("show their start as it was sent, so that a secret in it can be masked", () => {
    const body = `session=${btoa('{"token":"hidden"}')}`;
    expect(read(body)).toMatchObject([{ excerpt: body }]);
  });

  it("keep their identity through dates, cache busters, retries and the order of keys", () => {
    const [first] = read(
      { order: 1, total: 2, at: "2030-01-01T00:00:00.000Z", retryCount: 0 },
      "?_=1893456000000&z=123",
    );
    const [again] = read(
      { total: 2, order: 1, at: "2030-01-01T00:00:05.000Z", retryCount: 1 },
      "?_=1893456005000&z=456",
    );
    expect(again.identity).toBe(first.identity);
  });

  it("differ in identity by a number or an id, but not in shape", () => {
    const all = [{ order: 1 }, { order: 2 }, { order: ID }, { order: OTHER_ID }].flatMap((body) =>
      read(body),
    );
    expect(new Set(all.map(({ identity }) => identity)).size).toBe(4);
    expect([all[0].shape, all[2].shape]).toEqual([all[1].shape, all[3].shape]);
  });

  it("have the id and time that their library gave them, and not a counter", () => {
    const [inner] = read({ event: "a", properties: { $insert_id: ID, time: 1893456000.25 } });
    const [counted] = read({ event: "a", event_id: 3 });
    expect([inner.id, inner.madeAt, counted.id]).toEqual([expect.any(String), 1893456000250, null]);
  });
});
