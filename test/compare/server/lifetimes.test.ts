import { expect, it } from "vitest";
import { withLeeway } from "../../../src/compare/server/lifetimes.ts";
import { HeaderList } from "../../../src/infra/header-list.ts";

it.each([
  ["one that outlasts the scenario by little", "max-age=1, private", "0", 0, "max-age=51, private"],
  ["what an Age leaves of one", "max-age=60", "59", 0, "max-age=110"],
  [
    "the time to revalidate in",
    "max-age=1, stale-while-revalidate=60",
    "59",
    0,
    "max-age=1, stale-while-revalidate=110",
  ],
  ["none that is spent", "max-age=60", "60", 0, "max-age=60"],
  ["none that ends within the scenario", "max-age=1", "0", 1000, "max-age=1"],
  ["none that is long enough", "max-age=60", "0", 0, "max-age=60"],
])("stretches, of lifetimes, %s", (_, given, age, duration, served) => {
  const headers = HeaderList.from(Object.entries({ "Cache-Control": given, Age: age }));
  expect(withLeeway(headers, duration).get("cache-control")).toBe(served);
});

it.each([
  ["Tue, 01 Jan 2030 00:01:00 GMT", "59", "Tue, 01 Jan 2030 00:01:50 GMT"],
  ["Tue, 01 Jan 2030 00:01:00 GMT", "60", "Tue, 01 Jan 2030 00:01:00 GMT"],
  ["never", "0", "never"],
])("serves Expires: %s, at an age of %s, as %s", (given, age, served) => {
  const headers = HeaderList.from(Object.entries({ Expires: given, Age: age }));
  expect(withLeeway(headers, 0).get("expires")).toBe(served);
});
