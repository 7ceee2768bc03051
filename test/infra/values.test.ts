import fc from "fast-check";
import { expect, test } from "vitest";
import { parseURL, serializeURL, serializeURLOrigin } from "whatwg-url";
import { concatBytes, letters, sliceBytes, utf8Decode, utf8Encode } from "../../src/infra/bytes.ts";
import { processDataUrl } from "../../src/infra/data-url.ts";
import { HeaderList } from "../../src/infra/header-list.ts";
import { splitHeaderValue } from "../../src/infra/http-syntax.ts";
import { parseLinkHeader } from "../../src/infra/link-header.ts";
import { isSameOrigin, isSameSite } from "../../src/infra/origin.ts";
import { isPotentiallyTrustworthyUrl, parseUrl, urlOf } from "../../src/infra/url.ts";

test.each([
  ["https://a.shop.example", "https://b.shop.example:8443", true],
  ["https://shop.example", "http://shop.example", false],
  ["https://a.github.io", "https://b.github.io", false],
  ["https://a.shop.co.uk", "https://shop.co.uk", true],
  ["https://shop.example", "https://shop.example.", false],
  ["https://10.0.0.1", "https://11.0.0.1", false],
  ["data:,a", "data:,a", false],
])("%s and %s are same site: %s", (a, b, expected) => {
  expect(isSameSite(urlOf(a).origin, urlOf(b).origin)).toBe(expected);
});

test("a blob: URL has the origin inside it", () => {
  expect(isSameOrigin(urlOf("blob:https://a.example/1").origin, urlOf("https://A.example:443/").origin)).toBe(
    true,
  );
});

test.each([
  ["http://localhost/", true],
  ["http://a.localhost./", true],
  ["http://127.1/", true],
  ["http://[::1]/", true],
  ["http://localhost.example/", false],
  ["about:blank", true],
  ["about:config", false],
])("%s is potentially trustworthy: %s", (url, expected) => {
  expect(isPotentiallyTrustworthyUrl(urlOf(url))).toBe(expected);
});

test("one relative URL gives a different result under each base", () => {
  expect(
    ["https://a.example/x/", "https://b.example/"].map((base) => parseUrl("y", urlOf(base)).href),
  ).toEqual(["https://a.example/x/y", "https://b.example/y"]);
});

test("set keeps a header's place and case", () => {
  const list = HeaderList.from([
    ["X-B", "1"],
    ["Set-Cookie", "a"],
    ["x-b", "2"],
    ["Set-Cookie", "b"],
  ]);
  list.set("x-B", "3");
  expect(list.all.map(({ name, value }) => name + value)).toEqual(["X-B3", "Set-Cookiea", "Set-Cookieb"]);
});

test("commas inside quotes do not split a header", () => {
  expect(splitHeaderValue('a, "b,\\"c" ,,"open, d')).toEqual(["a", '"b,\\"c"', "", '"open, d']);
});

test.each([
  ["data:,a%20b#c", "text/plain;charset=US-ASCII", "a b"],
  ["data:;charset=utf-8,%C3%A9", "text/plain;charset=utf-8", "é"],
  ["data:Text/HTML; BASE64 ,YQ", "text/html", "a"],
])("%s is read", (url, mimeType, text) => {
  const content = processDataUrl(urlOf(url));
  expect([content.mimeType, utf8Decode(content.body)]).toEqual([mimeType, text]);
});

test("a Link header's members may have commas and semicolons in URLs and quotes", () => {
  const links = parseLinkHeader('</a,b>; REL="Preload next"; title="x;y,z", </c>;rel=x');
  expect(
    links.map(({ target, relations, attributes }) => [target, relations, attributes.get("title")]),
  ).toEqual([
    ["/a,b", ["preload", "next"], "x;y,z"],
    ["/c", ["x"], undefined],
  ]);
});

test("letters stay a length until they meet real bytes", () => {
  expect(concatBytes([letters(2 ** 40), sliceBytes(letters(5), 3)])).toEqual(letters(2 ** 40 + 2));
  expect(utf8Decode(concatBytes([letters(2), utf8Encode("é")]))).toBe("aaé");
});

test("the short cuts for plain URLs give what the full parser gives", () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const start = fc.constantFrom(
    "",
    "/",
    "http://",
    "https://",
    "https://a.example",
    "HTTP://A.example:80",
    "data:",
    "blob:",
    "about:",
  );
  const host = text("a", "B", "0x1", ".", ":", "443", "_", "-", "u:p@", "é");
  const rest = text("/", "/", "a", "Z", ".", "..", "%2e", "%", "~", "?", "=", "&", "#", "'", " ", "\\", "\n");
  const base = fc.constantFrom("https://b.example:8/d/e?q#f", "http://u:p@b.example/", "about:blank");
  fc.assert(
    fc.property(start, host, rest, base, (start, host, rest, base) => {
      const input = start + host + rest;
      const [url, record] = [parseUrl(input, urlOf(base)), parseURL(input, { baseURL: parseURL(base) })];
      expect(url?.record ?? null).toEqual(record);
      expect(url?.href ?? null).toBe(record && serializeURL(record));
      expect(url?.origin.serialized ?? null).toBe(record && serializeURLOrigin(record));
    }),
    { seed: 1, numRuns: 5000 },
  );
});
