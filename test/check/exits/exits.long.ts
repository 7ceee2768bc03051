import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { assertArrivesOnce, runExits } from "../../../src/index.ts";
import { scratch } from "../../support/scratch.ts";
import { exitsOf, mishaps, pageOf, SHOP } from "./pages.ts";

const instant = { network: "instant" };
const onHidden = (code) =>
  `document.addEventListener("visibilitychange", (event) => { if (document.hidden) { ${code} } });`;
const crash = "lost 0 no-last-event";
const offline = "lost 0 offline";
const anew = "delivered 1 reported-anew";

/** A library that keeps its queue in storage, flushes it after a second, and removes what the server has answered. */
const library = (event) => `
  const load = () => JSON.parse(localStorage.queue ?? "[]");
  const track = (event) => (localStorage.queue = JSON.stringify([...load(), event]));
  const flush = (init) => load().length && fetch("/c", { method: "POST", body: JSON.stringify({ batch: load() }), ...init })
    .then(() => localStorage.removeItem("queue"));
  track(${event});
  setTimeout(flush, 1000);`;
const withId = `{ event: "order", messageId: crypto.randomUUID(), timestamp: Date.now() }`;

describe("a queue in storage", () => {
  it.each([
    ["with ids", withId],
    ["without ids", `{ event: "page_view" }`],
  ])("loses its event until the next visit, %s", async (_, event) => {
    const result = await exitsOf(library(event), instant);
    const lost = "lost 0 still-queued";
    const { reload: _reload, ...others } = mishaps(result);
    expect(others).toEqual({ close: lost, link: lost, "typed-url": lost, crash, offline, quit: lost });
    expect(result.exits[0].requests[0].arrivesOnNextVisit).toBe(true);
    expect(result.exits[1].requests[0]).toMatchObject({ fate: "delivered", count: 1 });
  });

  it("duplicates what it flushes and never hears back about", async () => {
    const result = await exitsOf(
      `${library(withId)} addEventListener("pagehide", () => flush({ keepalive: true }))`,
      { exit: "close" },
    );
    expect(mishaps(result, "slow")).toEqual({ close: "duplicated 2 resent-from-storage" });
    expect(result.exits[1].requests[0].why.text).toMatch(/next visit sends it again, with the same id/);
  });

  it("is sent again after a quit, or rescued, as it is after a close", async () => {
    const script = `${library(withId)} addEventListener("pagehide", () => { flush({ keepalive: true }); Storage.prototype.removeItem = () => {}; })`;
    const { exits } = await exitsOf(script, { exit: "quit" });
    expect(exits.map(({ requests: [one] }) => [one.fate, one.arrivesOnNextVisit])).toEqual([
      ["duplicated", false],
      ["lost", true],
    ]);
  });

  it("shows an event that is only ever stored as the page goes", async () => {
    const script = `${library(withId)} addEventListener("pagehide", () => track(${withId.replace("order", "left")}))`;
    const { exits } = await exitsOf(script, { ...instant, exit: "close", watch: "left" });
    expect(exits[0].requests).toMatchObject([{ event: "left", fate: "lost", arrivesOnNextVisit: true }]);
  });

  it("is flushed by the page that the site's own link leads to", async () => {
    const next = { body: `<script>${library(withId.replace("order", "next"))}</script>` };
    const options = { markup: "<a href=/next>Next</a>", routes: { [`${SHOP}next`]: next }, link: "a" };
    const result = await exitsOf(library(withId), { ...options, exit: ["link", "close"], ...instant });
    expect(result.watched.map(({ event }) => event)).toEqual(["order"]);
    expect(mishaps(result)).toEqual({ close: "lost 0 still-queued" });
  });
});

describe("a duplicate", () => {
  it("is a batch that is flushed on pagehide and not emptied", async () => {
    const script = `const queue = [${withId}];
      const flush = () => navigator.sendBeacon("/c", JSON.stringify(queue));
      setTimeout(() => { flush(); queue.length = 0; }, 5000);
      addEventListener("pagehide", () => queue.length && flush());`;
    expect(mishaps(await exitsOf(script, instant))).toEqual({
      reload: anew,
      "back-forward": "duplicated 2 resent-after-back",
      crash,
      offline,
    });
  });

  it.each([
    ["the same bytes", `"bye"`],
    ["a new id each", `JSON.stringify({ event: "left", messageId: crypto.randomUUID() })`],
    ["the listener's name in each", `JSON.stringify({ event: "left", by: event.type })`],
  ])("is one leaving that two listeners report, with %s", async (_, body) => {
    const send = `navigator.sendBeacon("/c", ${body})`;
    const result = await exitsOf(`${onHidden(send)} onpagehide = (event) => ${send}`, {
      ...instant,
      exit: ["close", "discard"],
    });
    expect(mishaps(result)).toEqual({ close: "duplicated 2 sent-by-two-listeners" });
  });

  it("is an order that each load reports, unless the page remembers it", async () => {
    const send = `navigator.sendBeacon("/order?t=" + Date.now(), "42")`;
    expect(mishaps(await exitsOf(send, instant))).toEqual({ reload: "duplicated 2 sent-on-each-load" });
    expect(
      mishaps(await exitsOf(`if (!sessionStorage.sent) sessionStorage.sent = ${send}`, instant)),
    ).toEqual({});
  });

  it("is a retry after an answer that was lost", async () => {
    const script = `const send = () => fetch("/c", { method: "POST" }).catch(() => setTimeout(send, 15000)); send()`;
    expect(mishaps(await exitsOf(script, { exit: "offline" }), "slow")).toEqual({
      offline: "duplicated 2 retried",
    });
  });

  it("is a form that a reload submits again", async () => {
    const markup = "<form method=post action=/orders><button name=item value=7>Buy</button></form>";
    const result = await exitsOf("", {
      markup,
      steps: [{ click: "button" }],
      ...instant,
      exit: ["close", "reload"],
    });
    expect(mishaps(result)).toEqual({ reload: "duplicated 2 resent-by-browser" });
  });

  it.each([
    ["the page view of a reload", `navigator.sendBeacon("/c", '{"event":"pageview"}')`, 1],
    [
      "several things in one leaving",
      onHidden(
        `for (let n = 0; n < 3; n++) navigator.sendBeacon("/c", JSON.stringify({ event: "seen", item: crypto.randomUUID() }))`,
      ),
      3,
    ],
    ["two equal events in a batch", `navigator.sendBeacon("/pageview", '["click","click"]')`, 2],
    [
      "two events under the id of one user",
      `for (const n of [1, 2]) navigator.sendBeacon("/c", JSON.stringify({ event: "view", n, uuid: "3f2b8c1e-9d4a" }))`,
      2,
    ],
  ])("is not %s", async (_, script, count) => {
    const { exits } = await exitsOf(script, { ...instant, exit: ["close", "reload"] });
    expect(exits.flatMap(({ requests }) => requests)).toMatchObject(
      [0, 1].map(() => ({ fate: "delivered", count })),
    );
  });

  it("is not a retry of what the server turned down", async () => {
    const script = `const send = () => fetch("/c", { method: "POST" }).then(({ ok }) => ok || setTimeout(send, 100)); send()`;
    const result = await exitsOf(script, {
      routes: { [`${SHOP}c`]: [{ status: 503 }, {}] },
      ...instant,
      exit: "close",
    });
    expect(mishaps(result)).toEqual({});
  });
});

describe("a loss", () => {
  it("is not a heartbeat that was yet to come", async () => {
    const result = await exitsOf(`setInterval(() => navigator.sendBeacon("/beat"), 4000)`, instant);
    expect(mishaps(result)).toMatchObject({
      close: "-",
      crash: "-",
      discard: "delivered 2",
      offline: expect.stringMatching(/^lost 11 offline/),
    });
  });

  it("is each of two queued events that are sent a second apart", async () => {
    const script = `for (const n of [1, 2]) setTimeout(() => navigator.sendBeacon("/c", "item " + n), n * 1000)`;
    const { exits } = await exitsOf(script, { ...instant, exit: "close" });
    expect(exits[0].requests).toMatchObject([{ fate: "lost", count: 0, expected: 2 }]);
  });

  it("is not an event that says that it happened later", async () => {
    const result = await exitsOf(
      `setTimeout(() => navigator.sendBeacon("/c", JSON.stringify(${withId})), 3000)`,
      instant,
    );
    expect(mishaps(result)).toMatchObject({ close: "-", crash: "-" });
    expect(result.warnings).toMatchObject([{ reason: "left-too-soon", text: /order only 2,500 ms after/ }]);
  });

  it("is an event that a library which is still starting stamps a moment later", async () => {
    const result = await exitsOf(`setTimeout(() => { ${library(withId)} }, 700)`, {
      ...instant,
      exit: ["close", "back-forward"],
    });
    expect(mishaps(result)).toEqual({ close: "lost 0 still-queued" });
  });

  it("is found at a URL whose library starts late", async () => {
    const dir = scratch({
      "index.html": `<body><script>setTimeout(() => { ${library(withId)} }, 4000)</script>`,
    });
    const result = await runExits(SHOP, { dir, ...instant, exit: "close" });
    expect(mishaps(result)).toEqual({ close: "lost 0 still-queued" });
    expect(result.warnings).toMatchObject([{ reason: "stayed-longer", text: /4,500 ms/ }]);
  });

  it("is not another wording of an event that arrived", async () => {
    const script = `onpagehide = ({ persisted }) => navigator.sendBeacon("/c", JSON.stringify({ persisted }))`;
    const result = await exitsOf(script, { ...instant, exit: ["close", "link"] });
    expect([result.watched.length, mishaps(result)]).toEqual([1, {}]);
  });

  it("is not the click on a link that the user never followed", async () => {
    const result = await exitsOf(`onclick = () => navigator.sendBeacon("/c", '{"event":"outbound"}')`, {
      ...instant,
      exit: ["close", "link"],
    });
    expect(mishaps(result)).toEqual({ close: "-" });
  });

  it("is what a timer would send that the page sets as it is left", async () => {
    const script = `onpagehide = () => setTimeout(() => navigator.sendBeacon("/late"), 100);
      onpageshow = ({ persisted }) => persisted && setTimeout(() => navigator.sendBeacon("/back"), 100)`;
    const result = await exitsOf(script, { ...instant, exit: ["close", "back-forward"] });
    const rowOf = (path) => result.watched.findIndex(({ url }) => url.endsWith(path));
    expect(mishaps(result, "instant", rowOf("/late"))).toEqual({ close: "lost 0 timer-never-ran" });
    expect(mishaps(result, "instant", rowOf("/back"))).toEqual({ close: "-" });
  });

  it("may be hidden by a library that does not accept the stand-in, so that is a warning", async () => {
    const script = `const body = JSON.stringify(${withId});
      const send = () => fetch("https://log.example/c", { method: "POST", body }).then((r) => r.json()).catch(() => setTimeout(send, 20000)); send()`;
    const { warnings } = await exitsOf(script, { ...instant, exit: "close" });
    expect(warnings).toMatchObject([{ reason: "stand-in-refused" }]);
  });

  it("names the event in a beacon that was too large", async () => {
    const script = onHidden(
      `navigator.sendBeacon("/c", JSON.stringify({ event: "replay", data: "x".repeat(70000) }))`,
    );
    const { exits } = await exitsOf(script, { ...instant, exit: "close" });
    expect(exits[0].requests).toMatchObject([
      { event: "replay", fate: "lost", why: { reason: "keepalive-cap" }, advice: /64 KiB/ },
    ]);
  });

  it("is a request that the last click started, on a slow network only", async () => {
    const markup = `<button onclick="fetch('/c', { method: 'POST' })">Buy</button>`;
    const result = await exitsOf("", { markup, steps: [{ click: "button" }], exit: "close" });
    expect([mishaps(result), mishaps(result, "slow")]).toEqual([{}, { close: "lost 0 cut-off-by-leaving" }]);
  });

  it("is no race where the route itself is slow", async () => {
    const result = await exitsOf(`onpagehide = () => fetch("/c")`, {
      routes: { [`${SHOP}c`]: { uploadDelay: 50 } },
      exit: "close",
      ...instant,
    });
    expect(mishaps(result)).toEqual({ close: "lost 0 cut-off-by-leaving" });
  });

  it("does not befall fetchLater in a crash", async () => {
    expect(mishaps(await exitsOf(`fetchLater("/pageview")`, instant))).toEqual({});
  });
});

describe("a request that a service worker handles", () => {
  const pageView = `navigator.serviceWorker.register("/sw.js"); const send = () => navigator.sendBeacon("/c", '{"event":"pageview"}');
    navigator.serviceWorker.controller ? send() : (navigator.serviceWorker.oncontrollerchange = send);`;
  const withWorker = (handle, script = pageView) =>
    exitsOf(script, {
      routes: {
        [`${SHOP}sw.js`]: {
          headers: { "Content-Type": "text/javascript" },
          body: `onactivate = () => clients.claim(); onfetch = (event) => event.request.method === "POST" && event.respondWith(${handle})`,
        },
      },
      ...instant,
      exit: ["close", "reload", "back-forward"],
    });

  it("is one event if the worker sends it on", async () => {
    expect(mishaps(await withWorker("fetch(event.request)"))).toEqual({});
  });

  it("is still a later page's if the worker rewrites it", async () => {
    const rewritten = `event.request.json().then((json) => fetch("/c", { method: "POST", body: JSON.stringify({ ...json, via: "worker" }) }))`;
    const script = `navigator.serviceWorker.register("/sw.js");
      setTimeout(() => navigator.sendBeacon("/c", JSON.stringify({ event: "order", messageId: crypto.randomUUID() })), 2000)`;
    expect(mishaps(await withWorker(rewritten, script)).reload).toBe("lost 0 still-queued");
  });

  it("is lost if the worker keeps it", async () => {
    expect(mishaps(await withWorker("new Response()")).close).toBe("lost 0 kept-by-worker");
  });

  it("is duplicated if the worker sends it twice", async () => {
    const result = await withWorker("fetch(event.request.clone()).then(() => fetch(event.request))");
    expect(mishaps(result).close).toBe("duplicated 2 sent-twice");
  });
});

describe("a site whose service worker sends on all its requests", () => {
  it.each(["chromium", "firefox"])("has only its reports watched in %s", async (spec) => {
    const result = await exitsOf(
      `navigator.serviceWorker.register("/sw.js"); fetch("/data");
      addEventListener("pagehide", () => navigator.sendBeacon("/c", '{"event":"left"}'));`,
      {
        markup: `<img src="/logo.png">`,
        routes: {
          [`${SHOP}sw.js`]: {
            headers: { "Content-Type": "text/javascript" },
            body: `onactivate = () => clients.claim();
              onfetch = (event) => event.respondWith(fetch(event.request.mode === "navigate" ? "/?shell" : event.request))`,
          },
        },
        spec,
        exit: ["close", "link"],
      },
    );
    expect(result.watched.map(({ event }) => event)).toEqual(["left"]);
    expect([result.failures, mishaps(result), mishaps(result, "slow")]).toEqual([[], {}, {}]);
  });
});

describe("a report that has its page's path", () => {
  it("is slowed, and the page is not", async () => {
    const result = await exitsOf(`fetch("/?event=seen", { keepalive: true })`, {
      latency: "1s",
      exit: ["close", "link", "quit"],
    });
    expect([result.failures, mishaps(result, "slow")]).toEqual([[], { quit: "lost 0 quit" }]);
  });
});

describe("what is watched", () => {
  const script = `fetch("/data"); new Image().src = "/logo.png"; new Image().src = "https://log.example/pixel.gif?id=1";
    navigator.sendBeacon("/c", '[{"event":"Order Completed"},{"event":"Page Viewed"}]')`;
  const watched = async (watch) =>
    (await exitsOf(script, { watch, exit: "close", ...instant })).watched
      .map(({ event, url }) => event ?? url)
      .sort();

  it.each([
    [undefined, ["Order Completed", "Page Viewed", "https://log.example/pixel.gif?id=1"]],
    ["Order Completed", ["Order Completed"]],
    ["Order *", ["Order Completed"]],
    ["/data", [`${SHOP}data`]],
    ["*pixel*", ["https://log.example/pixel.gif?id=1"]],
    [`POST ${SHOP}*`, ["Order Completed", "Page Viewed"]],
  ])("for the pattern %s", async (watch, rows) => expect(await watched(watch)).toEqual(rows));

  it.each([
    ["Order Complted", /did you mean "Order Completed"/],
    ["https://log.example", /did you mean "https:\/\/log.example\/\*"/],
    [["Order Completed", "Refund"], /"Refund" matches nothing.*its events are "Order Completed"/],
  ])("refuses %s, which matches nothing", (watch, message) =>
    expect(watched(watch)).rejects.toThrow(message),
  );

  it("refuses a page that reports nothing, and names the script that it lacked", () =>
    expect(exitsOf("", { markup: "<script src=https://cdn.example/a.js></script>" })).rejects.toThrow(
      /sends no report.*cdn.example\/a.js got an empty answer/,
    ));
});

describe("the library", () => {
  const send = `navigator.sendBeacon("/c", JSON.stringify(${withId}))`;

  it("passes a page whose event always arrives once", () =>
    assertArrivesOnce(pageOf(`if (!localStorage.sent) localStorage.sent = ${send}`)));

  it("fails one that reports it anew on a reload, with the table", () =>
    expect(assertArrivesOnce(pageOf(send), instant)).rejects.toThrow(
      /close +reload.*reload, instant: order arrives 2 times/s,
    ));

  it("serves a URL from a folder, which takes reports", async () => {
    const page = `<body><script>const send = () => fetch("/c", { method: "POST" }).then(({ ok }) => ok || setTimeout(send, 100)); send()</script>`;
    const result = await runExits(SHOP, { dir: join(scratch({ "index.html": page })), exit: "close" });
    expect([mishaps(result), result.warnings]).toEqual([{}, []]);
  });

  it("takes routes that are functions", async () => {
    const bodies = [];
    const routes = {
      [`${SHOP}c`]: async (request) => (
        bodies.push(await request.text()), new Response(null, { status: 204 })
      ),
    };
    const result = await exitsOf(`onpagehide = () => navigator.sendBeacon("/c", "bye")`, {
      routes,
      exit: "close",
    });
    expect([mishaps(result), mishaps(result, "slow"), bodies[0]]).toEqual([{}, {}, "bye"]);
  });

  it("follows the specs when asked to", async () => {
    const { exits } = await exitsOf(send, { spec: "living", exit: "close", ...instant });
    expect(exits).toMatchObject([{ browser: "living" }]);
  });
});
