import { expect, it } from "vitest";
import { endingApart, formatBytes, formatTime, splitUrl } from "../../../../src/report/html/viewer/words.ts";

it("gives a time in a unit that suits it", () => {
  expect([0, 999, 1500, 300_000, 86_400_000].map(formatTime)).toEqual([
    "0 ms",
    "999 ms",
    "1.5 s",
    "5 min",
    "24 h",
  ]);
});

it("never rounds a number of bytes", () => {
  expect([0, 65_535, 65_536].map(formatBytes)).toEqual(["0 B", "65,535 B", "64 KiB"]);
});

it("leaves out a URL's scheme only if it is https", () => {
  expect(["https://a.example/x?y", "http://a.example:81/", "data:,a/b", "about:blank"].map(splitUrl)).toEqual(
    [
      ["a.example", "/x?y"],
      ["http://a.example:81", "/"],
      ["", "data:,a/b"],
      ["", "about:blank"],
    ],
  );
});

it("keeps the end of a very long URL", () => {
  expect(splitUrl(`https://a.example/${"x".repeat(1000)}/end`)[1]).toMatch(/^\/x{100,200}…x{100,200}\/end$/);
});

it("ends URLs that end alike at the word that sets them apart, and leaves others whole", () => {
  const hit = (event) => `https://a.example/collect?v=2&id=12345678&en=${event}&title=${"same".repeat(10)}`;
  const urls = [hit("view"), hit("click"), hit("view"), `https://a.example/${"x".repeat(80)}.js`];
  expect(urls.map(endingApart(urls))).toEqual([
    "https://a.example/collect?v=2&id=12345678&en=view…",
    "https://a.example/collect?v=2&id=12345678&en=click…",
    "https://a.example/collect?v=2&id=12345678&en=view…",
    urls[3],
  ]);
});
