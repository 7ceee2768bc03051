import { expect, it } from "vitest";
import { UrlIndex } from "../../src/network/url-index.ts";
import { parseUrlPattern } from "../../src/scenario/url-pattern.ts";

it.each([
  ["https://a.example/x", [1, 2, 1, 2]],
  ["https://a.example/x?q", [2, 2]],
  ["https://a.example/x*", [1, 2, 3, 1, 2, 3]],
  ["https://a.example/*y", [0, 3, 0, 3]],
])("finds what matches %s, old and new", (pattern, found) => {
  const index = new UrlIndex();
  index.matching(parseUrlPattern("https://a.example/*z"));
  for (let round = 0; round < 2; round++) {
    for (const [n, path] of ["y", "x", "x?q", "xy"].entries()) index.add(`https://a.example/${path}`, n);
    index.matching(parseUrlPattern(pattern));
  }
  expect(index.matching(parseUrlPattern(pattern))).toEqual(found);
});
