import { expect, it } from "vitest";
import { formatBytes, formatTime, splitUrl } from "../../../../src/report/html/viewer/words.ts";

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
