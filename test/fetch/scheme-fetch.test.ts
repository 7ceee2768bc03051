import { expect, test } from "vitest";
import { createRequest } from "../../src/fetch/request.ts";
import { utf8Decode, utf8Encode } from "../../src/infra/bytes.ts";
import { urlOf } from "../../src/infra/url.ts";
import { inspect } from "../support/behaviour.ts";
import { T } from "../support/sites.ts";

function fetchBlob(text, range) {
  const { ua } = inspect(`steps: [open: "${T}/"]`);
  const { environment } = [...ua.tabs][0].navigable.activeDocument;
  ua.blobUrls.set(`blob:${T}/b`, { bytes: utf8Encode(text), type: "text/plain", environment });
  const request = createRequest(urlOf(`blob:${T}/b`), environment);
  if (range) request.headerList.append("Range", range);
  return ua.blobFetch(request);
}

test("a blob is served whole, with its length and type", () => {
  const { status, headerList, body, rangeRequested } = fetchBlob("abcde");
  expect([status, utf8Decode(body.stream.bytes), rangeRequested]).toEqual([200, "abcde", false]);
  expect([headerList.get("content-length"), headerList.get("content-type")]).toEqual(["5", "text/plain"]);
});

test.each([
  ["bytes=1-2", "bc", "bytes 1-2/5"],
  ["bytes=3-", "de", "bytes 3-4/5"],
  ["bytes=3-9", "de", "bytes 3-4/5"],
  ["bytes=-2", "de", "bytes 3-4/5"],
  ["bytes=-9", "abcde", "bytes 0-4/5"],
])("the range %s of a blob is %s", (range, text, contentRange) => {
  const { status, headerList, body } = fetchBlob("abcde", range);
  expect([status, utf8Decode(body.stream.bytes)]).toEqual([206, text]);
  expect(headerList.get("content-range")).toBe(contentRange);
  expect(headerList.get("content-length")).toBe(String(text.length));
});

test.each([
  ["abcde", "bytes=5-"],
  ["abcde", "lines=1-2"],
  ["", "bytes=-1"],
])("the blob %j has no range %s", (text, range) => {
  expect(fetchBlob(text, range).error.reason).toBe("blob-range");
});
