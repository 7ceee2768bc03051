import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { installation } from "../../../src/browsers/chromium/driver/installation.ts";
import { startFirst } from "../../../src/browsers/chromium/driver/start.ts";
import { findPrograms } from "../../../src/browsers/driving/programs.ts";
import { formatHtml } from "../../../src/report/html/page.ts";
import { scratch } from "../../support/scratch.ts";
import { failedCase, hostileCase } from "../sample-cases.ts";
import { closingTab, dropsDeferred, record } from "./record.ts";

let browser;

beforeAll(async () => {
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-gpu"];
  browser = await startFirst(findPrograms(installation, undefined), () => ({ args, timeout: 60_000 }));
});

afterAll(() => browser?.close());

/** Opens a report. The test fails if the page has an error, breaks its policy or asks for anything else. */
async function open(cases, { width = 1400, scheme = "light" } = {}) {
  const file = join(scratch(), "report.html");
  writeFileSync(
    file,
    await formatHtml(
      "uasim run",
      "",
      cases.map((item) => ({ ...failedCase, description: "", runs: [], ...item })),
    ),
  );
  const url = pathToFileURL(file).href;
  const page = await browser.newPage();
  const faults = [];
  page
    .on("pageerror", (error) => faults.push(error.message))
    .on("console", (message) => faults.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(url) || request.url() === "data:," || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.setViewport({ width, height: 900 });
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
  await page.goto(url);
  return {
    page,
    texts: (selector) => page.$$eval(selector, (elements) => elements.map(({ textContent }) => textContent)),
    box: async (selector) => (await page.$(selector)).boundingBox(),
    press: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

const single = async () => [{ problems: [], runs: [await record(closingTab)] }];
const pair = async () => [
  { problems: [], runs: [await record(closingTab), await record(closingTab, [dropsDeferred])] },
];

describe("the report in Chromium", () => {
  it("is worked by keyboard alone, and its address leads back to the same place", async () => {
    const { page, texts, press } = await open(await single());
    const tabTo = async (id) => {
      for (
        let presses = 0;
        presses < 20 && (await page.evaluate(() => document.activeElement.id)) !== id;
        presses++
      )
        await press("Tab");
    };
    await tabTo("steps");
    await press("Home", "ArrowDown", "]");
    expect(await texts(".frames h2")).toEqual(["Frames after step 3"]);
    await tabTo("requests-0");
    await press("Home", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter");
    const chosen = ["POST https://stats.example/click", "Frames after step 5"];
    expect(await texts(".frames h2, .target")).toEqual(chosen);
    await page.waitForFunction(() => location.hash === "#case=1&step=5&request=5");
    await page.reload();
    expect(await texts(".frames h2, .target")).toEqual(chosen);
    await press("/", ..."outlives".split(""));
    expect(await texts(".request .path")).toEqual(["/click", "/watched"]);
  });

  it("moves between cases, and back with the browser's history", async () => {
    const { page, texts, press } = await open([{ name: "one" }, hostileCase, ...(await single())]);
    await page.click(".cases a");
    await page.waitForSelector("nav");
    await press("p");
    await page.waitForSelector(".waterfall");
    await page.evaluate(() => history.back());
    await page.waitForSelector(".waterfall", { hidden: true });
    expect(await texts("h1")).toEqual(["failedone"]);
  });

  it("draws a beacon past the end of its document, on either axis", async () => {
    const { texts, box, press } = await open(await single());
    await press("/", ..."beacon".split(""), "Tab");
    for (const [key, label] of [
      ["e", "Event order"],
      ["t", "Time"],
    ]) {
      await press(key);
      expect(await texts("[aria-pressed=true]")).toEqual([label]);
      expect((await box(".request .arrival")).x).toBeGreaterThan((await box(".request .gone")).x + 20);
    }
  });

  it("fills a quota bar in proportion", async () => {
    const { box } = await open(await single());
    expect((await box(".nested .meter .pending")).width / (await box(".nested .meter")).width).toBeCloseTo(
      24 / 64,
      1,
    );
  });

  it("opens two sides where they part, with the same request chosen in both", async () => {
    const { texts, box } = await open(await pair());
    expect(await texts("#steps [aria-selected=true] .verb")).toEqual(["close≠"]);
    expect(await texts(".verdict strong")).toEqual(["delivered", "pending"]);
    expect((await box(".side + .side .waterfall")).y).toBe((await box(".waterfall")).y);
  });

  it("draws only the rows in sight of 10,000 requests, and reaches the last", async () => {
    const steps = Array.from({ length: 10_000 }, (_, index) => ({ fetch: `/item/${index + 1}` }));
    const run = await record(JSON.stringify({ steps: [{ open: "https://a.example/" }, ...steps] }));
    const { page, texts, press } = await open([{ runs: [run] }]);
    await page.focus("#requests-0");
    await press("Home", "End", "ArrowUp", "Enter");
    expect(await texts(".count, .frames h2, .target")).toEqual([
      "10,001",
      "GET https://a.example/item/9999",
      "Frames after step 10000",
    ]);
    expect(await (await page.$("#requests-0 [aria-selected=true]")).isIntersectingViewport()).toBe(true);
    expect((await texts("*")).length).toBeLessThan(2000);
  });

  it.each([1400, 360])("keeps the end of a long URL in sight, at a width of %i", async (width) => {
    const run = await record(`steps: [open: https://a.example/, fetch: /${"long/".repeat(80)}7]`);
    const { page } = await open([{ problems: [], runs: [run] }], { width });
    const isLastInSight = (end) => {
      const text = end.querySelector("bdi").firstChild;
      const range = document.createRange();
      range.setStart(text, text.length - 1);
      range.setEnd(text, text.length);
      const [last, room] = [range, end.closest(".address")].map((part) => part.getBoundingClientRect());
      return range.toString() === "7" && last.left >= room.left && last.right <= room.right + 1;
    };
    expect(await page.$eval(".request[aria-selected=true] .end", isLastInSight)).toBe(true);
  });

  it("goes from a filter to its results on Enter, and keeps the overview's filter", async () => {
    const { page, texts, press } = await open([{ name: "one" }, ...(await single())]);
    await press("/", ..."arrives".split(""), "Enter", "Enter");
    await page.waitForSelector(".waterfall");
    await press("/", ..."outlives".split(""), "Enter", "ArrowDown");
    expect(await texts(".target")).toEqual(["POST https://video.example/watched"]);
    await press("o");
    await page.waitForSelector(".cases");
    expect(await texts(".cases .name")).toEqual(["A beacon arrives"]);
  });

  it("fits a phone's width", async () => {
    for (const cases of [await single(), await pair(), [hostileCase, failedCase]]) {
      const { page } = await open(cases, { width: 360 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });

  it("follows the system's light or dark, and lets the reader switch", async () => {
    for (const scheme of ["light", "dark"]) {
      const { page } = await open(await single(), { scheme });
      const isDark = () =>
        page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
      expect(await isDark()).toBe(scheme === "dark");
      await page.click("header > button");
      expect(await isDark()).toBe(scheme === "light");
    }
  });
});
