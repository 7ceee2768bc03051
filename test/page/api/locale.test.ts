import { execFileSync } from "node:child_process";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runScenario } from "../../../src/index.ts";
import { js, play } from "../play.ts";

const HOME = "https://a.example/";

async function valueIn(agent, expression, routes = {}) {
  const report = `Promise.resolve(${expression}).then((value) => navigator.sendBeacon("/?" + encodeURIComponent(JSON.stringify(value))))`;
  const { requests } = await play({ agent, routes, steps: [{ open: HOME }, { eval: report }] });
  return JSON.parse(decodeURIComponent(requests.at(-1).url.split("?")[1]));
}

/** Runs in Node and in a page alike. */
function survey() {
  const walls = [
    [2030, 0, 15, 12],
    [2030, 6, 15, 23, 59, 59, 999],
    // Hours that New York and Lord Howe Island skip or repeat.
    [2030, 2, 10, 2, 30],
    [2030, 10, 3, 1, 30],
    [2030, 3, 7, 1, 45],
    [2030, 9, 6, 2, 15],
    [99, 11],
    [1880, 0, 1],
  ];
  const fields = ["FullYear", "Year", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
  const texts = [
    "2030-07-04",
    "2030-07-04T10:00",
    "2030-07-04T10:00+02:00",
    "2030-07-04 10:00",
    "2030-7-4",
    "7/4/2030 1:00 pm",
    "7/4/2030 1:00 pm -0300",
    "Thu Jul  4 10:00:00 2030",
    "Thu, 04 Jul 2030 10:00:00 GMT",
    "Jul 4 2030 10:00 EST",
    "Jul 4 2030 10:00 (not (really) EST)",
    "never",
  ];
  class Day extends Date {}
  return [
    walls.map((wall) => {
      const date = new Date(...wall);
      const read = [...fields, "Day", "TimezoneOffset", "Time"].map((field) => date[`get${field}`]());
      const set = fields.map((field) => new Date(date)[`set${field}`](3, 2));
      return [read, set, date.toDateString(), date.toTimeString().slice(0, 17), date.toLocaleString()];
    }),
    texts.map((text) => [Date.parse(text), +new Date(text), +new Date([text])]),
    [String(new Day(2030, 6)), String(new Date(Number.NaN)), new Date(Number.NaN).setFullYear(2030)],
    [[1234.5, 12345n, new Date(0)].toLocaleString(), (1234.5).toLocaleString("xx")],
    ["z", "ä", "a"].sort((a, b) => a.localeCompare(b)),
    [new Intl.ListFormat([]).format(["a", "b"]), new Intl.RelativeTimeFormat().format(1, "day")],
    [
      Intl.DateTimeFormat().resolvedOptions(),
      new Date(0).toLocaleTimeString("ja", { timeZone: "Asia/Tokyo" }),
    ],
  ];
}

describe("a page's time zone and locale", () => {
  afterEach(() => vi.unstubAllEnvs());

  it.each([
    [{}, "UTC", "en_US"],
    [{ timeZone: "America/New_York", locale: "de-DE" }, "America/New_York", "de_DE"],
    [{ timeZone: "Australia/Lord_Howe", locale: "sv-SE" }, "Australia/Lord_Howe", "sv_SE"],
  ])("under %j are what V8 gives on a machine that is set so", async (agent, TZ, LC_ALL) => {
    const call = `(${survey})()`;
    const expected = execFileSync(process.execPath, ["-p", `JSON.stringify(${call})`], {
      env: { TZ, LC_ALL },
    });
    vi.stubEnv("TZ", "Asia/Kathmandu");
    expect(await valueIn(agent, call)).toEqual(JSON.parse(String(expected)));
    expect(new Date(2e12).getTimezoneOffset()).toBe(-345);
  });

  it("reach navigator, lastModified, the present and workers", async () => {
    const facts = "[navigator.language, navigator.languages, Date(), Intl.DateTimeFormat().format()]";
    const routes = {
      "/": { body: "<p>", headers: { "Last-Modified": "Thu Jul  4 23:00:00 2024" } },
      "/w.js": js(`postMessage(${facts})`),
    };
    const expression = `new Promise((resolve) => new Worker("/w.js").onmessage = ({ data }) => resolve([data, ${facts}, document.lastModified]))`;
    const expected = [
      "en-GB",
      ["en-GB", "en"],
      "Mon Dec 31 2029 14:00:00 GMT-1000 (Hawaii-Aleutian Standard Time)",
      "31/12/2029",
    ];
    expect(await valueIn({ timeZone: "Pacific/Honolulu", locale: "en-GB" }, expression, routes)).toEqual([
      expected,
      expected,
      "07/04/2024 13:00:00",
    ]);
  });

  it.each([
    [{ timeZone: "Mars/Olympus" }, '"Mars/Olympus" is not a time zone'],
    [{ timeZone: "+01:00" }, "write its IANA name"],
    [{ locale: "en_US" }, '"en_US" is not a known locale'],
    [{ locale: "xx" }, '"xx" is not a known locale'],
    [{ locale: "de-de" }, "as de-DE"],
  ])("cannot be %j", async (agent, message) => {
    await expect(runScenario({ agent, steps: [] })).rejects.toThrow(message);
  });
});
