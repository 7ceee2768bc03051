import { describe } from "vitest";
import { gives, js } from "../play.ts";

const B = "https://b.example";
const RESOURCES = 'performance.getEntriesByType("resource")';
const css = (body = "") => ({ body, headers: { "Content-Type": "text/css" } });

describe("a resource's entry", () => {
  gives(
    "has the first of each Server-Timing parameter, and reads no parameter inside quotes",
    `await fetch("/a"); await sleep(1); return ${RESOURCES}[0].serverTiming.map((each) => Object.values(each.toJSON()))`,
    [
      ["db", 1.5, 'a;dur=9 "b"'],
      ["miss", 0, ""],
    ],
    { "/a": { headers: { "Server-Timing": 'db;desc="a;dur=9 \\"b\\"";DUR=1.5;dur=2, ;dur=3, miss;dur=x' } } },
  );

  gives(
    "says whether it blocks rendering, whether the parser or the scanner asked for it",
    `return ${RESOURCES}.filter((each) => each.renderBlockingStatus === "blocking").map(({ name }) => name.slice(18)).sort()`,
    ["a.css", "asks.js", "first.js", "imported.css", "used.css"],
    {
      "/": `<script src=first.js></script><link rel=stylesheet href=a.css><link rel=stylesheet media=print href=b.css>
        <link rel=preload as=style href=unused.css><link rel=preload as=style href=used.css><link rel=stylesheet href=used.css>
        <script defer src=defer.js></script><script async blocking=render src=asks.js></script>
        <body><script src=body.js></script><link rel=stylesheet href=c.css>`,
      "/a.css": css("@import 'imported.css';"),
      "/*.css": css(),
      "/*.js": js(""),
    },
  );

  gives(
    "is there for a body that broke off, with the bytes that came, and has no type that a browser does not know",
    `await (await fetch("/a")).text().catch(() => {});
     await sleep(1); return ${RESOURCES}.map((each) => [each.decodedBodySize, each.contentType])`,
    [[2, ""]],
    { "/a": { body: "abcd", failAfter: 2, headers: { "Content-Type": "application/x-mine" } } },
  );

  gives(
    "keeps its content coding and its protocol when it comes from the cache",
    `for (const _ of [1, 2]) await (await fetch("/a")).text();
     await sleep(1); return ${RESOURCES}.map((each) => [each.deliveryType, each.contentEncoding, each.nextHopProtocol])`,
    [
      ["", "br", "h2"],
      ["cache", "br", "h2"],
    ],
    {
      "/a": {
        body: "a",
        protocol: "h2",
        headers: { "Content-Encoding": "br", "Cache-Control": "max-age=9" },
      },
    },
  );

  gives(
    "has a secure connection after a redirect from http: to https:",
    `await fetch("/a"); await sleep(1); return ${RESOURCES}[0].secureConnectionStart`,
    1,
    {
      "http://a.example/a": { status: 302, headers: { Location: `${B}/` } },
      [`${B}/`]: { headers: { "Timing-Allow-Origin": "*", "Access-Control-Allow-Origin": "*" } },
    },
    { goto: "http://a.example/" },
  );

  gives(
    "is for a script if it is a module worker's, and a shared worker has none",
    `new Worker("/a.js", { type: "module" }); new SharedWorker("/b.js");
     await sleep(1); return ${RESOURCES}.map((each) => each.initiatorType)`,
    ["script"],
    { "/*.js": js("") },
  );

  gives(
    "names the static route that matched, and the source that answered",
    `navigator.serviceWorker.register("/sw.js"); await event(navigator.serviceWorker, "controllerchange");
     for (const path of ["/hit", "/miss", "/worker", "/other"]) await (await fetch(path)).text();
     await sleep(1);
     return ${RESOURCES}.map((each) => [each.workerMatchedRouterSource, each.workerFinalRouterSource, each.workerCacheLookupStart > 0, each.nextHopProtocol])`,
    [
      ["cache", "cache", true, ""],
      ["cache", "network", true, "http/1.1"],
      ["fetch-event", "fetch-event", false, ""],
      ["", "", false, ""],
    ],
    {
      "/sw.js": js(`onactivate = (e) => e.waitUntil(clients.claim());
        oninstall = (e) => {
          e.waitUntil(caches.open("a").then((cache) => cache.put("/hit", new Response(""))));
          e.addRoutes([{ condition: { urlPattern: "/*i*" }, source: "cache" }, { condition: { urlPattern: "/worker" }, source: "fetch-event" }]);
        };
        onfetch = (e) => { if (e.request.method === "GET") e.respondWith(new Response("worker")) };`),
    },
  );
});

describe("a frame's entry", () => {
  const framed = (url) =>
    `document.body.innerHTML = "<iframe src=${url}></iframe>"; await sleep(900);
     return ${RESOURCES}.map((each) => [each.duration, each.requestStart > 0, each.responseStatus, each.contentType])`;
  const slowPage = (headers) => ({
    [`${B}/`]: { body: "<script src=/slow.js></script>", delay: 10, headers },
    [`${B}/slow.js`]: js("", 500),
  });

  gives(
    "lasts until it has loaded, if it is another origin's",
    framed(`${B}/`),
    [[510, false, 0, ""]],
    slowPage({}),
  );
  gives(
    "ends with its response if that allows timing, but still hides its status and type",
    framed(`${B}/`),
    [[10, true, 0, ""]],
    slowPage({ "Timing-Allow-Origin": "*" }),
  );
  gives("is hidden after a redirect by way of another origin", framed(`${B}/`), [[0, false, 0, ""]], {
    [`${B}/`]: { status: 302, headers: { Location: "https://a.example/in", "Timing-Allow-Origin": "*" } },
  });
  gives(
    "outlasts a page of another origin that moves on before it has loaded",
    framed(`${B}/`),
    [[20, false, 0, ""]],
    {
      [`${B}/`]: "<script>location.replace('/next')</script><img src=/held>",
      [`${B}/held`]: { hold: true },
      [`${B}/next`]: { delay: 20 },
    },
  );
  gives("is missing for a download", framed("/file"), [], {
    "/file": { headers: { "Content-Disposition": "attachment" } },
  });
});

describe("the buffer of resource entries", () => {
  gives(
    "says that it is full for as long as its listener makes room",
    `performance.setResourceTimingBufferSize(1);
     const taken = [];
     performance.onresourcetimingbufferfull = () => (taken.push(${RESOURCES}.length), performance.clearResourceTimings());
     for (const path of ["/a", "/b", "/c"]) { const request = new XMLHttpRequest(); request.open("GET", path, false); request.send() }
     await sleep(1); return [taken, ${RESOURCES}.length]`,
    [[1, 1], 1],
  );

  gives(
    "tells a new observer once how many it has dropped",
    `performance.setResourceTimingBufferSize(0);
     await fetch("/a"); await sleep(1);
     const told = [];
     new PerformanceObserver((_, __, options) => told.push(options)).observe({ type: "resource" });
     for (const path of ["/b", "/c"]) await fetch(path), await sleep(1);
     return told`,
    [{ droppedEntriesCount: 1 }, {}],
  );
});

gives(
  "an observer of one type cannot be given a list of types",
  `const observer = new PerformanceObserver(() => {});
   observer.observe({ type: "mark" });
   return thrown(() => observer.observe({ entryTypes: ["mark"] }))`,
  "InvalidModificationError",
);
