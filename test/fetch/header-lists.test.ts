import { labelToName } from "@exodus/bytes/encoding.js";
import { describe, expect, test } from "vitest";
import { createRequest } from "../../src/fetch/request.ts";
import { HeaderList } from "../../src/infra/header-list.ts";
import { collectHttpQuotedString } from "../../src/infra/http-syntax.ts";
import { parseMimeType } from "../../src/infra/mime.ts";
import { Scanner } from "../../src/infra/scanner.ts";
import { tokenItem } from "../../src/infra/structured-fields.ts";
import { urlOf } from "../../src/infra/url.ts";
import { createModel } from "../../src/model.ts";

const ua = createModel().createAgent({ network: null });
const listOf = (...lines) => HeaderList.from(lines.map((line) => line.split(/: (.*)/)));
const linesOf = (list) => list.all.map(({ name, value }) => `${name}: ${value}`);

describe("a header list", () => {
  test("gives a repeated name the case that it first had", () => {
    const list = listOf("X-a: 1");
    ua.appendHeader("x-A", "2", list);
    expect(linesOf(list)).toEqual(["X-a: 1", "X-a: 2"]);
  });

  test("combines into the first line of a name, and leaves its clones alone", () => {
    const list = listOf("A: 1", "B: 2", "a: 3");
    const clone = list.clone();
    ua.combineHeader("a", "4", list);
    ua.combineHeader("C", "5", list);
    expect(linesOf(list)).toEqual(["A: 1, 4", "B: 2", "a: 3", "C: 5"]);
    expect(clone.get("a")).toBe("1, 3");
  });

  test("is sorted and combined, but for its Set-Cookie lines", () => {
    const list = listOf("X-B: 1", "Set-Cookie: a", "x-b: 2", "Set-Cookie: b");
    expect(linesOf(ua.sortAndCombine(list))).toEqual(["set-cookie: a", "set-cookie: b", "x-b: 1, 2"]);
  });

  test("holds structured fields, and has none where a value is malformed", () => {
    const list = listOf("Bad: (", "Pairs: a=1");
    ua.setStructuredFieldValue("Word", tokenItem("cors"), list);
    ua.setStructuredFieldValue("Words", [tokenItem("a"), [true, new Map()]], list);
    ua.setStructuredFieldValue("Copy", ua.getStructuredFieldValue("pairs", "dictionary", list), list);
    expect(linesOf(list).slice(2)).toEqual(["Word: cors", "Words: a, ?1", "Copy: a=1"]);
    expect(ua.getStructuredFieldValue("Bad", "list", list)).toBeNull();
    expect(ua.getStructuredFieldValue("Absent", "item", list)).toBeNull();
  });
});

test.each([
  ['"a\\"b" c', '"a\\"b"', 'a"b'],
  ['"open\\', '"open\\', "open\\"],
])("the quoted string in %s is collected", (input, raw, value) => {
  expect(collectHttpQuotedString(new Scanner(input))).toBe(raw);
  expect(collectHttpQuotedString(new Scanner(input), true)).toBe(value);
});

test.each([
  ["Access-Control-Allow-Methods", ["PUT, ,GET", "X"], ["PUT", "GET", "X"]],
  ["Access-Control-Allow-Methods", ["PUT", "a b"], "failure"],
  ["Access-Control-Allow-Methods", [], null],
  ["Access-Control-Max-Age", ["5"], ["5"]],
  ["Access-Control-Max-Age", ["-5"], "failure"],
  ["Location", ["/a,b"], ["/a,b"]],
  ["Location", ["/a", "/b"], "failure"],
])("the values of %s: %j are %j", (name, values, expected) => {
  const list = HeaderList.from(values.map((value) => [name, value]));
  expect(ua.extractHeaderListValues(name, list)).toEqual(expected);
});

test.each([
  ["42, 42", 42],
  ["42, 43", "failure"],
  ["+42", null],
  ["", null],
])("Content-Length: %s gives %s", (value, expected) => {
  expect(ua.extractLength(listOf(`Content-Length: ${value}`))).toBe(expected);
});

test.each([
  ["text/plain;charset=gbk, text/html", "text/html"],
  ["text/html;charset=gbk;a=b, text/html;x=y", "text/html;x=y;charset=gbk"],
  ["text/html, */*, nonsense", "text/html"],
  ["", undefined],
])("Content-Type: %s gives %s", (value, expected) => {
  expect(ua.extractMimeType(listOf(`Content-Type: ${value}`))?.serialized).toBe(expected);
});

test.each([
  ["text/plain;charset=latin1", "windows-1252"],
  ["text/plain;charset=unknown", "GBK"],
  ["text/plain", "GBK"],
  ["nonsense", "GBK"],
])("the encoding of %s, falling back on GBK, is %s", (type, expected) => {
  expect(ua.legacyExtractEncoding(parseMimeType(type), "GBK", labelToName)).toBe(expected);
});

describe("a range", () => {
  test.each([
    ["bytes=1-2", { start: 1, end: 2 }],
    ["bytes=-2", { start: null, end: 2 }],
    ["bytes=2-1", null],
    ["bytes=-", null],
    ["bytes=0-1,3-4", null],
    ["bytes = 1-", null],
  ])("%s is read", (value, expected) => {
    expect(ua.parseSingleRangeHeaderValue(value, false)).toEqual(expected);
  });

  test("may have white space inside, if that is allowed", () => {
    expect(ua.parseSingleRangeHeaderValue("bytes = 1 -\t2", true)).toEqual({ start: 1, end: 2 });
  });

  test("is written without an exponent, and cannot end before it starts", () => {
    const request = createRequest(urlOf("https://a.example/"), null);
    ua.addRangeHeader(request, 1e21);
    ua.addRangeHeader(request, 0, 5);
    expect(linesOf(request.headerList)).toEqual([`Range: bytes=1${"0".repeat(21)}-`, "Range: bytes=0-5"]);
    expect(() => ua.addRangeHeader(request, 2, 1)).toThrow("cannot end before");
    expect(ua.buildContentRange(1, 2, 3)).toBe("bytes 1-2/3");
  });
});

test("a header list's clone keeps a field that a patch has added, and has lines of its own", () => {
  const list = Object.assign(HeaderList.from([["A", "1"]]), { hidden: "x" });
  const copy = list.clone();
  copy.append("B", "2");
  expect([copy.hidden, copy.get("a"), list.has("b")]).toEqual(["x", "1", false]);
});
