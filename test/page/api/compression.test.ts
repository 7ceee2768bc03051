import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { gives, resultOf } from "../play.ts";

const THROUGH = `const through = (data, ...streams) =>
  new Response(streams.reduce((from, to) => from.pipeThrough(to), new Blob([data]).stream()));`;

it("gzips what a server can read, with the same header on every system", async () => {
  const bytes = await resultOf(
    `${THROUGH} return [...await through("hello", new CompressionStream("gzip")).bytes()]`,
  );
  expect(gunzipSync(Buffer.from(bytes)).toString()).toBe("hello");
  expect(bytes.slice(0, 10)).toEqual([31, 139, 8, 0, 0, 0, 0, 0, 0, 3]);
});

gives(
  "each format comes back as it was",
  `${THROUGH} return Promise.all(["gzip", "deflate", "deflate-raw"].map((format) =>
    through("é", new CompressionStream(format), new DecompressionStream(format)).text()))`,
  ["é", "é", "é"],
);

gives(
  "data that is cut short, followed by more or not compressed fails the stream",
  `${THROUGH} const whole = await through("hello", new CompressionStream("deflate")).bytes();
  return Promise.all([whole.slice(0, -3), new Uint8Array([...whole, 1]), "plain"].map((data) =>
    through(data, new DecompressionStream("deflate")).body.getReader().read().catch((error) => error instanceof TypeError && error.message)))`,
  [
    "Compressed input was truncated.",
    "Junk found after end of compressed data.",
    "The compressed data was not valid: incorrect header check.",
  ],
);

gives(
  "an unknown format is refused",
  `return thrown(() => new CompressionStream("constructor"))`,
  "TypeError",
);
