import { describe, expect, it } from "vitest";
import { gives, logOf, play, requestsOf } from "../play.ts";

const open = { open: "https://a.example/" };
const addFrame = `const addFrame = async (src, more) => {
  const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src }, more));
  await event(frame, "load");
  return frame;
};`;

describe("a window of the same origin", () => {
  gives(
    "is one object across navigations, however it is reached",
    `${addFrame}
    const frame = await addFrame("/one", { name: "pane" }), held = frame.contentWindow;
    held.mark = 1;
    held.location.href = "/two";
    await event(frame, "load");
    return [held === frame.contentWindow, held === frames[0], held === pane, held.window === held, held.parent === window, held.top === window,
      held.frameElement === frame, held.document === frame.contentDocument, length, held.location.pathname, "mark" in held]`,
    [true, true, true, true, true, true, true, true, 1, "/two", false],
  );

  gives(
    "is that object when it names itself, too",
    `${addFrame}
    const { contentWindow, contentDocument } = await addFrame("/one");
    return [child === contentWindow, contentDocument.defaultView === contentWindow, contentWindow.own]`,
    [true, true, true],
    { "/one": "<script>parent.child = window; own = document.defaultView === window</script>" },
  );

  gives(
    "stays readable after its frame is removed",
    `${addFrame}
    const frame = await addFrame("/one"), held = frame.contentWindow, { Response } = held;
    frame.remove();
    return [frame.contentWindow, held.closed, held.parent, length, 0 in window, await new Response("still").text()]`,
    [null, true, null, 0, false, "still"],
  );

  gives(
    "keeps the listeners and globals that it was given before it loaded",
    `
    const popup = open("/popup");
    popup.given = 1;
    await event(popup, "load");
    return [popup.given, popup.location.pathname, popup.opener === window]`,
    [1, "/popup", true],
  );
});

describe("a window of another origin", () => {
  gives(
    "shares only what the standard lists",
    `${addFrame}
    const frame = await addFrame("https://b.example/"), other = frame.contentWindow;
    return [frame.contentDocument, other.length, other.parent === window, other.inner === other[0], await other === other,
      ...[() => other.document, () => other.location.href, () => other.name, () => (other.x = 1), () => other.location.assign].map(thrown)]`,
    [null, 1, true, true, true, ...Array(5).fill("SecurityError")],
    { "https://b.example/": "<iframe name=inner></iframe>" },
  );

  it("can be navigated, by the script's own document", async () => {
    const requests = await requestsOf(
      "<iframe src=https://b.example/></iframe>",
      {},
      { eval: "frames[0].location = '/next'" },
    );
    expect(requests[1]).toMatchObject({
      url: "/next",
      headers: { referer: "https://a.example/", "sec-fetch-site": "same-origin" },
    });
  });

  gives(
    "gets only the messages for its origin, and answers through their source",
    `${addFrame}
    const other = (await addFrame("https://b.example/")).contentWindow, { port1, port2 } = new MessageChannel();
    other.postMessage("wrong", "https://c.example"); other.postMessage("default");
    other.postMessage(new Date(7), { targetOrigin: "https://b.example/any", transfer: [port2] });
    const { data, origin, source } = await event(self, "message");
    return [data, origin, source === other, (await new Promise((done) => (port1.onmessage = done))).data]`,
    [[true, "https://a.example", true], "https://b.example", true, "by port"],
    {
      "https://b.example/": `<script>onmessage = (e) => { e.source.postMessage([e.data instanceof Date, e.origin, e.source === parent], e.origin); e.ports[0].postMessage("by port") }</script>`,
    },
  );
});

describe("window.open", () => {
  gives(
    "gives nothing with noopener, finds a window by its name, and closes it",
    `
    const popup = open("/one", "pop"), again = open("", "pop");
    await sleep(1);
    popup.close();
    return [open("/two", "", "noopener"), popup === again, popup.closed, thrown(() => open("//["))]`,
    [null, true, true, "SyntaxError"],
  );

  it("sends no referrer with noreferrer, and uses up the user's activation", async () => {
    const requests = await requestsOf(
      `<button onclick="window.open('/one', '', 'noreferrer'); window.open('/two')"></button>`,
      {},
      { click: "button" },
    );
    expect(requests.map(({ headers }) => [headers.referer, headers["sec-fetch-user"]])).toEqual([
      [undefined, "?1"],
      ["https://a.example/", undefined],
    ]);
  });
});

describe("life-cycle events", () => {
  const page = `<script>
    for (const type of ["beforeunload", "pagehide", "visibilitychange", "unload", "pageshow"])
      addEventListener(type, (e) => (localStorage.log = [localStorage.log, type + (e.persisted ? "!" : "") + (e.isTrusted ? "" : "?")].join(" ").trim()));
    </script>`;
  const logs = (returns) => ({ eval: "localStorage.log", returns });

  it("follow a page into the back/forward cache and out", async () => {
    await play({
      routes: { "/": page },
      steps: [
        open,
        { navigate: "/next" },
        { back: "tab" },
        logs("pageshow beforeunload pagehide! visibilitychange visibilitychange pageshow!"),
      ],
    });
  });

  it("end with unload when it is destroyed", async () => {
    await play({
      routes: { "/": page },
      steps: [
        open,
        { eval: "location.replace('/next')" },
        logs("pageshow beforeunload pagehide visibilitychange unload"),
      ],
    });
  });

  it("wait while a page is cached, as its timers do", async () => {
    await play({
      steps: [
        open,
        { eval: "setTimeout(() => fetch('/late'), 10)" },
        { navigate: "/next" },
        { wait: 50 },
        { expect: { request: "https://a.example/late", count: 0 } },
        { back: "tab" },
        { wait: 10 },
        { expect: { request: "https://a.example/late", count: 1 } },
      ],
    });
  });

  it("come for a parent's load only after its frames' and images'", async () => {
    const log = await logOf(
      `<body onload="log('window')"><iframe src=/slow onload="log('frame')"></iframe><img src=/slower onerror="log('image')"><iframe onload="log('blank')"></iframe>`,
      {
        "/slow": { delay: 5, body: "<script>onload = () => parent.log('inner')</script>" },
        "/slower": { delay: 9 },
      },
    );
    expect(log).toEqual(["blank", "inner", "frame", "image", "window"]);
  });

  it("tell a page that it is offline", async () => {
    expect(
      await logOf(
        "<script>ononline = onoffline = (e) => log(e.type + ' ' + navigator.onLine)</script>",
        {},
        { offline: true },
        { online: true },
      ),
    ).toEqual(["offline false", "online true"]);
  });
});

gives(
  "a change of fragment fires popstate, then hashchange",
  `
  const log = [];
  onpopstate = onhashchange = (e) => log.push(e.type + " " + (e.newURL ?? e.state));
  location.hash = "x";
  await sleep(1);
  return [log, history.length, document.URL]`,
  [["popstate null", "hashchange https://a.example/#x"], 2, "https://a.example/#x"],
);

describe("storage", () => {
  const stores = {
    "https://b.example/":
      "<script>parent.postMessage([localStorage.n = +(localStorage.n ?? 0) + 1], '*')</script>",
  };
  const embed = (returns) => ({
    eval: `document.body.innerHTML = "<iframe src=https://b.example/></iframe>"; new Promise((done) => onmessage = (e) => done(e.data[0]))`,
    returns,
  });

  it("is partitioned by the top-level site", async () => {
    await play({
      routes: stores,
      steps: [
        open,
        embed(1),
        { open: "https://www.a.example/" },
        embed(2),
        { open: "https://c.example/" },
        embed(1),
      ],
    });
  });

  gives(
    "tells the tab's other frames of a change in session storage, and has a quota",
    `${addFrame}
    const other = (await addFrame("/frame")).contentWindow;
    const heard = event(other, "storage");
    sessionStorage.a = 1;
    const { key, newValue, storageArea } = await heard;
    return [key, newValue, storageArea === other.sessionStorage, Object.keys(sessionStorage), thrown(() => (localStorage.big = "x".repeat(6e6)))]`,
    ["a", "1", true, ["a"], "QuotaExceededError"],
  );

  gives(
    "and cookies are refused to a sandboxed frame",
    `${addFrame}
    addFrame("/frame", { sandbox: "allow-scripts" });
    const { data, origin } = await event(self, "message");
    return [data, origin]`,
    [["SecurityError", "SecurityError"], "null"],
    {
      "/frame": `<script>parent.postMessage([() => localStorage, () => document.cookie].map((f) => { try { f() } catch (e) { return e.name } }), "*")</script>`,
    },
  );
});

describe("a prerendered page", () => {
  const listen = { eval: "heard = []; new BroadcastChannel('c').onmessage = (e) => heard.push(e.data); 0" };
  const page = `<script>new BroadcastChannel("c").postMessage(document.visibilityState); new Worker("/w.js");
    document.onprerenderingchange = () => fetch("/activated?" + [document.prerendering, performance.getEntriesByType("navigation")[0].activationStart])</script>`;
  const routes = {
    "/next": page,
    "/w.js": { body: "fetch('/worked')", headers: { "Content-Type": "text/javascript" } },
  };
  const count = (path, count) => ({ expect: { request: `https://a.example/${path}`, count } });

  it("holds its broadcasts and workers until it is activated", async () => {
    await play({
      routes,
      steps: [
        { ...open, as: "other" },
        listen,
        open,
        { rules: { prerender: [{ urls: ["/next"] }] } },
        { wait: 30 },
        { eval: "heard", in: "other", returns: [] },
        count("worked", 0),
        { navigate: "/next" },
        { eval: "heard", in: "other", returns: ["hidden"] },
        count("worked", 1),
        count("activated?false,31", 1),
      ],
    });
  });

  it("holds its downloads until it is activated", async () => {
    await play({
      routes: { "/next": "<a href=/file download></a><script>document.links[0].click()</script>" },
      steps: [
        open,
        { rules: { prerender: [{ urls: ["/next"] }] } },
        count("file", 0),
        { navigate: "/next" },
        count("file", 1),
      ],
    });
  });

  it("shows no dialog until it is activated", async () => {
    const { trace } = await play({
      routes: {
        "/next":
          "<script>alert('early'); print(); document.onprerenderingchange = () => alert('late')</script>",
      },
      steps: [open, { rules: { prerender: [{ urls: ["/next"] }] } }, { navigate: "/next" }],
    });
    expect(trace.join("\n").match(/(alert|print)\(.*?\)/g)).toEqual(['alert("late")']);
  });

  it("holds its scripts under prerender_until_script", async () => {
    await play({
      routes: { "/next": "<img src=/image><script>fetch('/ran')</script>" },
      steps: [
        open,
        { rules: { prerender_until_script: [{ urls: ["/next"] }] } },
        count("image", 1),
        count("ran", 0),
        { navigate: "/next" },
        count("ran", 1),
      ],
    });
  });
});

describe("documents that are not HTML", () => {
  const shows = (type, body, script, returns) =>
    play({
      routes: { "/": { body, headers: { "Content-Type": type } } },
      steps: [open, { eval: script, returns }],
    });

  it("show text as text", () =>
    shows(
      "text/plain",
      "<script>x = 1</script>",
      "[document.body.textContent, typeof x, document.contentType]",
      ["<script>x = 1</script>", "undefined", "text/plain"],
    ));

  it("run an XML document's scripts", () =>
    shows(
      "application/xhtml+xml",
      `<html xmlns="http://www.w3.org/1999/xhtml"><script>x = document.documentElement.tagName</script></html>`,
      "x",
      "html",
    ));
});

it("a frame's load comes before a message that its page posts on loading", async () => {
  const log = await logOf(
    `<script>onmessage = () => log("message")</script><iframe src=https://b.example/ onload="log('load')"></iframe>`,
    { "https://b.example/": "<script>onload = () => parent.postMessage(0, '*')</script>" },
  );
  expect(log).toEqual(["load", "message"]);
});

it("a page whose execution context was cleared cannot write its storage back", async () => {
  const script =
    "const save = () => (localStorage.user = 'ann'); onpagehide = save; fetch('/out').then(save, save); 0";
  await play({
    routes: { "/out": { headers: { "Clear-Site-Data": '"storage", "executionContexts"' } } },
    steps: [
      open,
      { eval: script },
      { eval: "[typeof save, localStorage.length]", returns: ["undefined", 0] },
    ],
  });
});
