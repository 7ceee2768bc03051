import { describe, expect, it } from "vitest";
import { behaviour } from "../../support/behaviour.ts";
import { gives, play } from "../play.ts";

const [A, B] = ["https://a.example", "https://b.example"];
const ENTRY = 'performance.getEntriesByType("navigation")[0]';
const redirect = (to, headers = {}) => ({ status: 302, headers: { Location: to, ...headers } });

describe("a navigation's entry", () => {
  gives(
    "has the response's type, coding and server timings",
    `const { contentType, contentEncoding, serverTiming } = ${ENTRY};
     return [contentType, contentEncoding, serverTiming, serverTiming[0] instanceof PerformanceServerTiming]`,
    ["text/html", "gzip", [{ name: "traceparent", duration: 0, description: "00-1" }], true],
    {
      "/": {
        body: "<p>",
        headers: {
          "Content-Type": "text/html; charset=utf-8",
          "Content-Encoding": "gzip",
          "Server-Timing": 'traceparent;desc="00-1"',
        },
      },
    },
  );

  it.each([
    ["allow the page's origin", { "Timing-Allow-Origin": A }, "", 1],
    ["allow another", { "Timing-Allow-Origin": B }, "", 0],
    ["allow it, after a link that sent no referrer", { "Timing-Allow-Origin": "*" }, "noreferrer", 0],
  ])("counts another origin's redirects that %s as %i", (_, headers, rel, count) =>
    play({
      routes: { "/": `<a rel="${rel}" href=${B}/out>go</a>`, [`${B}/out`]: redirect(`${A}/in`, headers) },
      steps: [{ open: `${A}/` }, { click: "a" }, { eval: `${ENTRY}.redirectCount`, returns: count }],
    }),
  );

  behaviour(
    "says when a page of the same origin was unloaded, and nothing of another's",
    `
    agent: { bfcache: false }
    routes: { ${A}/slow: { delay: 40 } }
    steps:
      - open: ${B}/
      - goto: ${A}/
      - { eval: '${ENTRY}.unloadEventEnd', returns: 0 }
      - goto: ${A}/slow
      - wait: 40
      - { eval: '${ENTRY}.unloadEventEnd', returns: 41 }`,
  );

  behaviour(
    "says when Critical-CH made it start again",
    `
    routes: { ${A}/: { delay: 30, headers: { Accept-CH: Sec-CH-UA-Model, Critical-CH: Sec-CH-UA-Model } } }
    steps:
      - open: ${A}/
      - wait: 60
      - { eval: '${ENTRY}.criticalCHRestart', returns: 30.5 }`,
  );

  it("says why the back/forward cache did not have the page, and hides another origin's frame", async () => {
    const frame = { src: `${B}/ad`, id: "ad", name: null, url: null, reasons: null, children: null };
    const page = { src: null, id: null, name: null, url: `${A}/` };
    const { warnings } = await play({
      routes: {
        "/": `<iframe id=ad src=${B}/ad></iframe><script>navigator.locks.request("a", () => new Promise(() => {}))</script>`,
      },
      steps: [
        { open: `${A}/` },
        { eval: `${ENTRY}.notRestoredReasons`, returns: null },
        { goto: `${A}/next` },
        { back: "tab" },
        {
          eval: `JSON.stringify(${ENTRY}.notRestoredReasons)`,
          returns: JSON.stringify({ ...page, reasons: [{ reason: "lock" }], children: [frame] }),
        },
      ],
    });
    expect(warnings).toEqual(["not-modelled"]);
  });
});

describe("the legacy timing objects", () => {
  gives(
    "are in the JSON of performance, with 0 for what has not happened",
    `const { timing, navigation } = JSON.parse(JSON.stringify(performance));
     const since = (name) => timing[name] && timing[name] - timing.navigationStart;
     return [navigation, ["domLoading", "loadEventEnd", "unloadEventEnd", "redirectEnd"].map(since)]`,
    [{ type: 0, redirectCount: 0 }, [1, 1, 0, 0]],
  );

  gives(
    "have no secure connection, and no end, while an http: page loads",
    "return seen",
    [0, 0, "InvalidAccessError"],
    {
      "http://a.example/": `<script>
        seen = [performance.timing.secureConnectionStart, performance.timing.loadEventEnd];
        try { performance.measure("load", "fetchStart", "loadEventEnd") } catch ({ name }) { seen.push(name) }
      </script>`,
    },
    { goto: "http://a.example/" },
  );
});
