import { expect, it } from "vitest";
import { gives, logOf } from "../play.ts";

const observe = (type, text = "entry.startTime") =>
  `new PerformanceObserver((list) => list.getEntries().forEach((entry) => log(${text}))).observe({ type: "${type}", buffered: true });`;

it("a page is painted in the first frame in which it shows something", async () => {
  const late = `setTimeout(() => document.body.append("Hi"), 100)`;
  const script = `<body><p hidden>No</p><script>${observe("paint", 'entry.name + " " + entry.startTime')} ${late}</script>`;
  expect(await logOf(script)).toEqual(["first-paint 113", "first-contentful-paint 113"]);
});

it("a script that asks late finds that the paint was early", async () => {
  const script = `setTimeout(() => { ${observe("largest-contentful-paint", "entry.element.id + entry.startTime")} }, 500)`;
  expect(await logOf(`<h1 id=top>Shop</h1><script>${script}</script>`)).toEqual(["top17"]);
});

it("only the first input has an entry, and only if a frame follows it", async () => {
  const markup = `<button id=buy>Buy</button><script>${observe("first-input", "entry.target.id")}</script>`;
  expect(await logOf(markup, {}, { click: "button" }, { click: "button" }, { wait: 20 })).toEqual(["buy"]);
  expect(
    await logOf(markup, {}, { click: "button" }, { hide: "tab" }, { show: "tab" }, { wait: 20 }),
  ).toEqual([]);
});

gives(
  "the timeline has paints and changes of visibility, and leaves the largest paint to observers",
  `return performance.getEntries().map((entry) => entry.name).slice(1)`,
  ["visible", "first-paint", "first-contentful-paint", "hidden"],
  { "/": "<p>Hi" },
  { wait: 100 },
  { hide: "tab" },
);

gives(
  "a page that was hidden before its first frame has no paint",
  `return performance.getEntriesByType("paint").length`,
  0,
  { "/": "<p>Hi" },
  { hide: "tab" },
  { wait: 100 },
);

it("a response has started before its page's first script, however fast the network is", async () => {
  const script = `const { responseStart } = performance.getEntriesByType("navigation")[0]; log(0 < responseStart && responseStart < performance.now())`;
  expect(await logOf(`<script>${script}</script>`)).toEqual(["true"]);
});
