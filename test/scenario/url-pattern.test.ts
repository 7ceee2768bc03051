import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { literalPattern, matchesUrl, parseUrlPattern, patternText } from "../../src/scenario/url-pattern.ts";

const matches = (pattern, url) => matchesUrl(parseUrlPattern(pattern), url);

describe("a wildcard", () => {
  it.each([
    [
      "https://a.example/*/hit",
      ["/1/hit", "/1/2/hit", "/1/hit?q", "/hit/hit"],
      ["/hit", "/1/hits", "/1?to=/hit"],
    ],
    ["https://a.example/**/hit", ["/hit", "/1/2/hit"], ["/whit"]],
    ["https://a.example/**/*.js", ["/a.js", "/1/a.js?v=2"], ["/a.json", "/a?f=a.js"]],
    ["https://a.example/**", ["/", "/1/2?q"], []],
    ["https://a.example/*/x*", ["/1/x", "/1/xy/z?q"], ["/1/y?/x"]],
    ["https://a.example/v*1*1", ["/v11", "/v0101"], ["/v1", "/v112"]],
    ["https://a.example/*?id=1", ["/?id=1", "/x/y?id=1"], ["/x", "/x?id=12", "/x?b?id=1"]],
    ["https://a.example/x?*id=1*", ["/x?id=1", "/x?a=/&id=1&b"], ["/x", "/y?id=1"]],
    ["HTTPS://A.example:443/*/größe#top", ["/1/gr%C3%B6%C3%9Fe"], []],
    ["https://a.example/(*)+[x]", ["/(1)+[x]"], ["/(1)x"]],
  ])("in %s stays within the path or the query", (pattern, hits, misses) => {
    const urls = [...hits, ...misses];
    expect(urls.filter((rest) => matches(pattern, `https://a.example${rest}`))).toEqual(hits);
  });

  it.each([
    [
      "https://*.a.example/*",
      ["https://x.y.a.example/z"],
      ["https://a.example/", "https://b.example/.a.example/"],
    ],
    [
      "https://*.bücher.example:443",
      ["https://x.xn--bcher-kva.example/?q"],
      ["https://x.xn--bcher-kva.example/y"],
    ],
    ["https://*/x", ["https://a.example/x", "https://a.example:1/x"], ["https://a.example/y/x"]],
    ["http://localhost:*/x", ["http://localhost/x", "http://localhost:81/x"], ["http://localhost.example/x"]],
    ["http://*.a:*/x", ["http://b.a.a/x", "http://b.a:1/x"], ["http://b.ab/x"]],
    ["http://*.a:*", ["http://b.a/x", "http://b.a:1/"], ["http://b.ab/"]],
    ["http://[::1]:*/", ["http://[::1]:8/"], ["http://[::2]:8/"]],
    ["http://10.*.0.1/*", ["http://10.2.0.1/"], ["http://10.2.0.11/"]],
    ["http://127.0.0.*", ["http://127.0.0.1/"], ["http://127.0.1.1/"]],
    ["*://a.example/*", ["http://a.example/", "https://a.example/x"], ["https://b.example/?://a.example/"]],
  ])("in %s stays within the scheme, the host or the port", (pattern, hits, misses) =>
    expect([...hits, ...misses].filter((url) => matches(pattern, url))).toEqual(hits),
  );

  it("matches what a backtracking search does", () => {
    const word = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
    const property = fc.property(word("a", "b", "/", "a*", "*/b"), word("a", "b", "/"), (glob, path) => {
      fc.pre(!glob.includes("**"));
      const plainly = new RegExp(`^${glob.replaceAll("*", ".*")}$`).test(path);
      expect(matches(`https://a.example/${glob}`, `https://a.example/${path}`)).toBe(plainly);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("gives up on a long URL that such a search would never finish", () =>
    expect(
      matches(`https://a.example/${"*a".repeat(31)}*b`, `https://a.example/${"a".repeat(100_000)}`),
    ).toBe(false));
});

it("takes a * as it stands in a pattern that ends in #", () => {
  const pattern = literalPattern("https://a.example/*/x?q=*");
  expect(
    ["*/x?q=*", "1/x?q=*", "*/x?q=*1"].map((rest) => matches(pattern, `https://a.example/${rest}`)),
  ).toEqual([true, false, false]);
  expect(patternText(parseUrlPattern(pattern))).toBe(pattern);
});
