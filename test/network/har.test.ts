import { writeFileSync } from "node:fs";
import { join } from "node:path";
import AdmZip from "adm-zip";
import fc from "fast-check";
import { expect, test } from "vitest";
import { HeaderList } from "../../src/infra/header-list.ts";
import { readHarFiles } from "../../src/network/har.ts";
import { responseHead } from "../../src/network/response-head.ts";
import { RouteTable } from "../../src/network/route-table.ts";
import { BadInput } from "../../src/scenario/bad-input.ts";
import { bytesOf } from "../../src/scenario/bodies.ts";
import { scratch } from "../support/scratch.ts";

const url = "https://a.example/";
const lines = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const entry = (response = {}, request = {}, more = {}) => ({
  request: { method: "GET", url, ...request },
  response: { status: 200, ...response },
  ...more,
});
const archive = (entries) => JSON.stringify({ log: { entries } });
const readText = (text, files = {}) => readHarFiles([join(scratch({ "a.har": text, ...files }), "a.har")]);
const read = (...entries) => readText(archive(entries));
const responses = (...entries) => read(...entries).routes[0].responses;

test("answers to one request are served in the order of their times, and the clock starts at the first", () => {
  const at = (second, status) =>
    entry({ status }, {}, { startedDateTime: `2024-05-01T12:00:0${second}+02:00` });
  const { routes, startTime } = read(at(2, 500), at(1, 201));
  expect(routes).toMatchObject([{ method: "GET", url, responses: [{ status: 201 }, { status: 500 }] }]);
  expect(startTime).toBe(Date.UTC(2024, 4, 1, 10, 0, 1));
});

test("headers that describe the transfer are dropped, and joined lines are split", () => {
  const headers = lines({
    ":status": "200",
    "Content-Encoding": "br",
    "Content-Length": 3,
    "Set-Cookie": "a=1\nb=2",
  });
  expect(responses(entry({ headers }))[0].headers).toEqual({
    "set-cookie": ["a=1", "b=2"],
    "content-type": [],
  });
});

test("text is served as UTF-8, whatever it was sent as", () => {
  const headers = lines({ "Content-Type": "text/plain; charset=latin1" });
  expect(responses(entry({ headers, content: { text: "é" } }))).toMatchObject([
    { body: "é", headers: { "content-type": ["text/plain; charset=utf-8"] } },
  ]);
});

test("a body may be base64, or a file beside the archive", () => {
  const entries = [{ text: "aGk=", encoding: "base64" }, { _file: "b.txt" }].map((content) =>
    entry({ content }),
  );
  const { routes } = readText(archive(entries), { "b.txt": "hi" });
  expect(routes[0].responses.map(({ body }) => body)).toEqual([{ base64: "aGk=" }, { base64: "aGk=" }]);
});

test("the type and the redirect are taken from their own fields when there are no headers", () => {
  expect(responses(entry({ content: { mimeType: "text/css" } }))[0].headers["content-type"]).toEqual([
    "text/css",
  ]);
  expect(responses(entry({ status: 302, redirectURL: "/b" }))[0].headers.location).toEqual(["/b"]);
});

test.each([
  ...[9, 0, -1, undefined].map((size) => [{ content: { size } }, true]),
  [{ content: { size: 9, text: "" } }, true],
  [{ content: { text: "" }, headers: lines({ "Content-Length": "9" }) }, true],
  [{ content: { size: 2 ** 21, text: "a".repeat(2 ** 20) } }, true],
  [{ status: 304 }, true],
  [{ status: 404 }, true],
  [{ content: { size: 0, text: "" } }, undefined],
  [{ headers: lines({ "Content-Length": "0" }) }, undefined],
  [{ headers: lines({ "Transfer-Encoding": "chunked" }), bodySize: 5 }, undefined],
  [{ status: 204 }, undefined],
  [{ status: 302, redirectURL: "/b" }, undefined],
])("a body that was left out is told from an empty one: %#", (response, lacksBody) => {
  expect(responses(entry(response))[0].lacksBody).toBe(lacksBody);
});

test("a body that was left out is taken from a like answer, and keeps its turn", () => {
  const whole = entry({ content: { size: 4, text: "kept" } });
  const served = responses(entry({ status: 500 }), entry(), entry({ content: { size: 7 } }), whole);
  expect(served.map(({ status, body }) => [status, body])).toEqual([
    [500, undefined],
    [200, "kept"],
    [200, undefined],
    [200, "kept"],
  ]);
});

test("a time with no offset is UTC, and one from 1970 does not start the clock", () => {
  const at = (startedDateTime) => entry({}, {}, { startedDateTime });
  expect(read(at("2024-05-01T12:00:00"), at("1970-01-01T00:00:09Z")).startTime).toBe(
    Date.UTC(2024, 4, 1, 12),
  );
});

test("the cookies that Safari joins are split, but not at a date's comma", () => {
  const cookies = ["a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT", "b=2"];
  const entries = [entry({ headers: lines({ "Set-Cookie": cookies.join(", ") }) }, { method: "" })];
  const { routes } = readText(
    JSON.stringify({ log: { creator: { name: "WebKit Web Inspector" }, entries } }),
  );
  expect(routes).toMatchObject([{ method: "GET", responses: [{ headers: { "set-cookie": cookies } }] }]);
});

test("the line that a JSON error shows has no header's value", () => {
  const text = archive([entry({ headers: lines({ "Set-Cookie": 'a="secret"' }) })]).slice(0, -3);
  const place = { text: expect.stringContaining('"value":"************"}') };
  expect(() => readText(text)).toThrow(expect.objectContaining({ place: expect.objectContaining(place) }));
});

function zipped(files) {
  const zip = new AdmZip();
  for (const [name, text] of Object.entries(files)) zip.addFile(name, Buffer.from(text));
  return zip.toBuffer();
}

const attached = archive([entry({ content: { mimeType: "text/plain", _file: "b.txt" } })]);

test.each(["", "site/"])("a zip file is read with its bodies, in the folder %j", (folder) => {
  const files = { [`${folder}har.har`]: attached, [`${folder}b.txt`]: "hi", "__MACOSX/._har.har": "junk" };
  expect(readText(zipped(files)).routes[0].responses).toMatchObject([{ body: "hi" }]);
});

test.each([
  [{ "a.txt": "" }, /has no .har file in it/],
  [{ "a.har": attached, "b.har": attached }, /has both "a.har" and "b.har"/],
  [{ "a.har": attached }, /"b.txt", is not a file in the archive/],
  [{ "a.har": attached, "b.txt": Buffer.alloc(2 ** 26 + 1) }, /"b.txt" in .* is past the limit/],
])("a bad zip file is named: %#", { timeout: 60_000 }, (files, message) => {
  expect(() => readText(zipped(files))).toThrow(message);
});

test("a zipped body that was damaged is refused", () => {
  const bytes = zipped({ "a.har": attached, "b.txt": "hello" });
  bytes[bytes.indexOf("b.txt") + 7] ^= 1;
  expect(() => readText(bytes)).toThrow(/is a zip file that is damaged/);
});

test("a broken connection is replayed, but not what the recording browser gave up on or never sent", () => {
  const failed = (_error) => entry({ status: 0, _error });
  const others = [failed("net::ERR_ABORTED"), entry({ status: 101 }), entry({}, { url: "data:,a" })];
  expect(read(failed("net::ERR_CONNECTION_RESET"), ...others).routes).toMatchObject([
    { responses: [{ fail: true }] },
  ]);
});

test("a recorded URL that ends in * stands for itself alone", () => {
  const table = new RouteTable(read(entry({}, { url: `${url}a*` })).routes);
  expect(["a*", "ab"].map((path) => table.take({ method: "GET", url: url + path }) !== undefined)).toEqual([
    true,
    false,
  ]);
});

test("a byte-order mark and UTF-16 are read", () => {
  const text = `\uFEFF${archive([entry()])}`;
  expect(readText(Buffer.from(text, "utf16le")).routes[0].responses).toEqual(responses(entry()));
  expect(readText(text).routes[0].responses).toEqual(responses(entry()));
});

test.each([
  ["", /is empty/],
  ['{"log":\n{"entries": [', /a.har:2:\d+: this is not valid JSON: it stops short/],
  [
    '{"log": {"entries": [],\n "time": NaN, "more": 12345}}',
    /a.har:2:10: this is not valid JSON: Unexpected token 'N'$/,
  ],
  [`[${"0,".repeat(9_000_000)}0]`, /is past the limit of \d+ JSON values/],
  ["PK\x03\x04", /is a zip file that is damaged/],
  [Buffer.from([0x1f, 0x8b]), /is compressed/],
  ["[]", /is not a HAR file/],
  [archive([]), /has no answered HTTP request/],
  [archive([{}]), /a.har: log.entries.0.request: "request" is missing/],
  [archive([entry(), entry({}, { url: "/b" })]), /log.entries.1: "\/b" is not an absolute URL/],
  [archive([entry({ content: { text: "<p>", encoding: "base64" } })]), /marked as base64, but is not/],
  [archive([entry({ content: { _file: "../a.har" } })]), /is not a file in the archive's folder/],
])("bad input is named: %#", (text, message) => {
  expect(() => readText(text)).toThrow(message);
});

test("any damage to an archive gives either routes that can be served or a clear error", {
  timeout: 120_000,
}, () => {
  const file = join(scratch(), "a.har");
  const sample = () => ({
    log: {
      entries: [
        entry(
          {
            headers: lines({ A: "b" }),
            redirectURL: "",
            content: { size: 1, mimeType: "a/b", text: "YQ==", encoding: "base64", _file: null },
          },
          {},
          { startedDateTime: "2024-01-01" },
        ),
      ],
    },
  });
  const slots = (value) =>
    Object.keys(value).flatMap((key) => [
      [value, key],
      ...(value[key] && typeof value[key] === "object" ? slots(value[key]) : []),
    ]);
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.string({ unit: "binary" }),
    fc.webUrl(),
    fc.integer({ min: -2, max: 1000 }),
    fc.constantFrom("__proto__", "http://a/*", undefined),
  );
  const damage = fc.array(fc.tuple(fc.nat(), junk), { maxLength: 3 });
  fc.assert(
    fc.property(damage, fc.option(fc.tuple(fc.nat(300), fc.string()), { freq: 2 }), (edits, splice) => {
      const value = sample();
      const places = slots(value);
      for (const [index, item] of edits) Reflect.set(...places[index % places.length], item);
      const text = JSON.stringify(value);
      writeFileSync(file, splice ? text.slice(0, splice[0]) + splice[1] + text.slice(splice[0] + 1) : text);
      try {
        const { routes } = readHarFiles([file]);
        const [{ method, url }] = routes;
        const { response } = new RouteTable(routes).take({ method, url: url.replace(/#$/, "") });
        bytesOf(response.body ?? "");
        for (const header of responseHead(response, new HeaderList()).headers.all)
          expect(header.value).not.toMatch(/[\0\r\n]/);
      } catch (error) {
        if (!(error instanceof BadInput)) throw error;
      }
    }),
    { seed: 1, numRuns: Number(process.env.HAR_RUNS ?? 500) },
  );
});
