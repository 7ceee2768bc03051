import { describe, expect, test } from "vitest";
import { unusedPreloads, whyCacheOrNetwork, whyHeader } from "../../src/log/explanations.ts";
import { Traffic } from "../../src/log/traffic.ts";
import { createModel } from "../../src/model.ts";
import { Narrator } from "../../src/report/narrator.ts";
import { inspect } from "../support/behaviour.ts";
import { chromium } from "../support/chromium.ts";
import { run } from "../support/scenario.ts";
import { S, T, X } from "../support/sites.ts";

const models = { living: createModel(), chromium: createModel([chromium]) };
const redirect = (to, more = "") => `{ status: 302, headers: { Location: "${to}", ${more} } }`;
const serves = (path, headers) => `${T}${path}: { headers: { ${headers} } }`;
const sets = (line) => serves("/page", `Set-Cookie: ${line}`);

function play(model, routes, steps, head = "") {
  const { ua, events } = inspect(
    `{ ${head} routes: { ${routes} }, steps: [open: ${T}/page, ${steps}] }`,
    model,
  );
  /** The lines that give a reason whose code starts so. */
  const told = (code, narrator = new Narrator()) =>
    events()
      .flatMap((event) => narrator.tell(event) ?? [])
      .filter(({ reason }) => reason?.startsWith(code))
      .map(({ text }) => text);
  return { log: ua.log, traffic: new Traffic().catchUp(ua.log), told };
}

const lines = (...parts) => parts.map((part) => expect.stringContaining(part));

describe.each(Object.entries(models))("under the %s model", (_, model) => {
  const told = (code, ...scenario) => play(model, ...scenario).told(code);

  test("a failed preflight says what it lacked, and what called for it", () => {
    const call = `{ fetch: ${X}/, method: PUT, credentials: include, headers: { Content-Type: application/json } }`;
    expect(told("preflight", `${X}/: { headers: { Access-Control-Allow-Origin: "*" } }`, call)).toEqual(
      lines(
        "it has the method PUT, the type application/json",
        "* does not cover a request with credentials",
      ),
    );
    expect(told("preflight-cors", `${X}/: { status: 401 }`, call)).toEqual(lines("its status is 401"));
    const grant = `${X}/: { headers: { Access-Control-Allow-Origin: "*", Access-Control-Allow-Methods: PATCH } }`;
    expect(told("preflight-method", grant, `{ fetch: ${X}/, method: patch }`)).toEqual(
      lines("it allows PATCH"),
    );
  });

  test("a POST that a redirect turns into a GET is told of, unless a 303 asked for that", () => {
    const post = (status) =>
      told(
        "redirect-method",
        `${T}/a: { status: ${status}, headers: { Location: /b } }`,
        "{ fetch: /a, method: POST }",
      );
    expect([301, 303, 307].map(post)).toEqual([lines("this is a 301"), [], []]);
  });

  test("an opener policy is told of only when it parts a tab from another", () => {
    const routes = `${X}/: { headers: { Cross-Origin-Opener-Policy: same-origin } }`;
    expect(told("coop", routes, `popup: ${X}/`)).toEqual(
      lines(`unsafe-none at ${T}, then same-origin at ${X}`),
    );
    expect(told("coop", routes, `navigate: ${X}/`)).toEqual([]);
  });

  test("a Strict cookie is withheld by whoever started the navigation, after a reload too", () => {
    const steps = `goto: ${X}/, navigate: ${T}/in, reload: tab`;
    expect(told("withheld", sets("id=1; SameSite=Strict"), steps)).toEqual(
      lines(`Strict; ${X} started the navigation`, `a reload repeats a navigation that ${X} started`),
    );
  });

  test("a frame of another site is named when it lies between a request and its own site", () => {
    const steps = `{ iframe: ${X}/, as: f }, { load: ${T}/a, in: f }`;
    expect(told("withheld", sets("id=1"), steps)).toEqual(lines(`within a frame of ${X}`));
  });

  test("every obstacle to a cookie is given, and cookies with one cause share a line", () => {
    expect(told("withheld", sets("[a=1, b=1]"), `goto: ${X}/, fetch: ${T}/a`)).toEqual([
      expect.stringMatching(/cookies a, b .*credentials mode is same-origin/),
      expect.stringMatching(/cookies a, b .*top-level page is at https:\/\/x.example/),
    ]);
  });

  test("a cookie that was sent, or whose namesake was, is not mentioned", () => {
    expect(told("withheld", sets("[a=1, a=2; Path=/other]"), "fetch: /a")).toEqual([]);
  });

  test("a cookie for another path is told once for all that elements load, and for each URL that is fetched", () => {
    const run = play(model, sets("a=1; Path=/other"), "load: /1, load: /2, fetch: /3, fetch: /3");
    expect(run.told("withheld")).toEqual(lines(`${T}/1`, `${T}/3`));
    expect(run.told("withheld", new Narrator("all"))).toHaveLength(4);
    expect(run.told("withheld", new Narrator("none"))).toEqual([]);
  });

  test.each([
    ["a=1; Domain=top.example", "the stored one has Domain=top.example; the deletion has no Domain"],
    ["a=1; Path=/app", "the stored one has the path /app; the deletion has the path /)"],
    ["a=1; Secure; Partitioned", `has Partitioned under ${T}; the deletion has no Partitioned`],
    ["A=1", "the stored one has the name A; the deletion has the name a"],
    ["b=1", "no cookie of that name"],
  ])("a deletion that misses %s says how", (line, cause) => {
    expect(told("deletion", sets(`["${line}", a=; Max-Age=0]`), "")).toEqual(lines(cause));
  });

  test("a deletion that works needs no explanation", () => {
    expect(told("deletion", sets("[a=1, a=1; Path=/app, a=; Max-Age=0]"), "")).toEqual([]);
  });

  test("no explanation holds a cookie's or a credential's value", () => {
    const routes = `${sets("[a=secret1, secret2, b=secret3; Path=/b, b=secret4; Max-Age=0]")},
      ${serves("/u", "Cache-Control: max-age=9")}, ${T}/r: ${redirect(`${S}/`)}`;
    const withLogin = (url, value) => `{ fetch: ${url}, headers: { Authorization: ${value} } }`;
    const steps = `${withLogin("/u", "secret5")}, ${withLogin("/u", "secret6")}, ${withLogin("/r", "secret7")},
      { fetch: /page, credentials: omit }`;
    const text = told("", routes, steps).join("\n");
    expect(text).toMatch(
      /deletes the cookie b[^]*differ in Authorization[^]*drops Authorization[^]*ignores the cookies/,
    );
    expect(text).not.toContain("secret");
  });

  test.each([
    ["", `load: ${X}/`, "strict-origin-when-cross-origin, the default"],
    [serves("/page", "Referrer-Policy: origin"), "load: /a", "origin, from the page's header"],
    ["", "{ load: /a, referrerPolicy: no-referrer }", "no-referrer, from the element"],
    [`${T}/r: ${redirect("/a", "Referrer-Policy: origin")}`, "load: /r", `from the redirect at ${T}/r`],
    ["", "navigate: http://x.example/", `it goes from ${T} to http://x.example`],
  ])("a Referer that is cut names its policy and where that came from (%#)", (routes, steps, cause) => {
    expect(told("referrer", routes, steps)).toEqual(lines(cause));
  });

  test("a Referer that an earlier hop cut is explained at the later one", () => {
    expect(told("referrer", `${X}/: ${redirect(`${T}/a`)}`, `navigate: ${X}/`).at(-1)).toContain(
      `an earlier hop went from ${T} to ${X}`,
    );
  });

  test("a whole Referer, and a typed URL's lack of one, are not mentioned", () => {
    expect(told("referrer", "", `fetch: /a, goto: ${X}/, load: ${T}/a, reload: tab`)).toEqual([]);
  });

  test("a null Origin names the redirect that hid it", () => {
    const open = 'Access-Control-Allow-Origin: "*"';
    const routes = `${X}/1: ${redirect("/2", open)}, ${X}/2: ${redirect(`${S}/3`, open)}`;
    expect(told("origin", routes, `fetch: ${X}/1`)).toEqual(lines(`from ${X}/2 to ${S}/3`));
  });

  test.each([
    ["as=fetch", "fetch: /a", "give the <link> crossorigin=anonymous"],
    ["as=fetch; crossorigin", "{ fetch: /a, credentials: include }", "crossorigin=use-credentials"],
    ["as=image; crossorigin", "load: /a", "take crossorigin off"],
    ["as=script", "load: /a", "the preload has as=script, and the request as=image"],
    ["as=fetch; crossorigin", "{ fetch: /a, keepalive: true }", "(the request is keepalive)"],
    ["as=script", "{ load: /a, element: script, integrity: sha256-a }", "lacks the request's integrity"],
  ])("a preload with %s says why it does not serve %s", (attributes, steps, cause) => {
    const routes = serves("/page", `Link: "</a>; rel=preload; ${attributes}"`);
    expect(told("preload", routes, steps)).toEqual(lines(cause));
  });

  test("the preloads that nothing took are listed, each with its nearest miss", () => {
    const links = ["/used", "/a?v=1", "/b", "/c"].map((url) => `<${url}>; rel=preload; as=image`).join();
    const { traffic } = play(
      model,
      serves("/page", `Link: "${links}"`),
      'load: /used, load: "/a?v=2", fetch: /b',
    );
    expect(unusedPreloads(traffic).map(({ why }) => why.text)).toEqual(
      lines(`asked for ${T}/a?v=2`, "the request for it did not match", "backgrounds are not modelled"),
    );
  });

  test.each([
    [
      "Cache-Control: max-age=9, Age: 2",
      "wait: 3s, fetch: /a",
      "is 5 s old (2 s when it came), and max-age gives it 9 s",
    ],
    [
      "Cache-Control: max-age=9, ETag: a",
      "wait: 9s, fetch: /a",
      `revalidates ${T}/a: the stored response is stale`,
    ],
    [
      "Cache-Control: no-cache, ETag: a",
      "fetch: /a",
      `revalidates ${T}/a: the stored response says no-cache`,
    ],
    ["", "fetch: /a", "neither max-age nor Expires; with no validator"],
    ["Cache-Control: no-store", "fetch: /a", "it said no-store"],
    [
      "Cache-Control: max-age=9, Vary: X-A",
      "{ fetch: /a, headers: { X-A: b } }",
      "a header that differs (x-a)",
    ],
    ["Cache-Control: max-age=9", "{ fetch: /a, cache: reload }", "its cache mode is reload"],
    ["Cache-Control: max-age=9", "{ fetch: /a, headers: { Pragma: no-cache } }", "it has Pragma: no-cache"],
    ["Cache-Control: no-cache", "{ fetch: /a, cache: force-cache }", "takes a stale response"],
    ["Cache-Control: max-age=9", `goto: ${X}/, load: ${T}/a`, `it is under ${T}, not ${X}`],
  ])("a response with { %s } is explained at %s", (headers, steps, cause) => {
    expect(told("cache", serves("/a", headers), `fetch: /a, ${steps}`)).toEqual(lines(cause));
  });

  test("going back says that it took a stale response, and which request had stored it", () => {
    const routes = serves("/page", "Cache-Control: no-cache");
    expect(
      told("cache", routes, `fetch: /page, goto: ${X}/, back: tab`, "agent: { bfcache: false },"),
    ).toEqual([
      expect.stringContaining("says no-cache"),
      expect.stringMatching(/^takes a stale response .* going back/),
      expect.stringContaining("a cors fetch stored it, and this is a navigation"),
    ]);
  });

  test("a note on a header is about that hop alone, and one on the cache about those fetches", () => {
    const routes = `${sets("a=1; Path=/r")}, ${T}/r: ${redirect("/end")}, ${serves("/end", "Cache-Control: max-age=9")}`;
    const { log, traffic } = play(model, routes, "fetch: /r, fetch: /end");
    const [, first, second] = traffic.served.map(({ request }) => whyHeader(log, request, "Cookie"));
    expect([first, second]).toMatchObject([[], [{ reason: "withheld-path" }]]);
    const stories = [...traffic.fetches.values()];
    expect(whyCacheOrNetwork(log, stories.slice(0, -1))).toEqual([]);
    expect(whyCacheOrNetwork(log, stories.slice(-1))).toMatchObject([{ reason: "cache-fresh" }]);
  });
});

test("the living model names the redirect that made a request cross-site, where Chromium sends the cookie", () => {
  const scenario = [`${sets("a=1")}, ${X}/r: ${redirect(`${T}/a`)}`, `load: ${X}/r`];
  expect(play(models.living, ...scenario).told("withheld")).toEqual(lines(`by way of ${X}/r`));
  expect(play(models.chromium, ...scenario).told("withheld")).toEqual([]);
});

test.each([
  ['Last-Modified: "Mon, 01 Jan 2029 00:00:00 GMT"', "fetch: /a", "a guess from Last-Modified"],
  ["Cache-Control: max-age=9, Pragma: no-cache", "fetch: /a", "says no-cache (in Pragma"],
  ["Cache-Control: max-age=9", "{ load: /a, element: script }", "from the memory cache"],
])("Chromium's own causes are given for { %s }", (headers, step, cause) => {
  expect(play(models.chromium, serves("/a", headers), `${step}, ${step}`).told("cache")).toEqual(
    lines(cause),
  );
});

test("a cookie that a patch holds back is put down to the patch", () => {
  const model = createModel([{ id: "none", summary: "", algorithms: () => ({ retrieveCookies: () => [] }) }]);
  expect(play(model, sets("a=1"), "fetch: /a").told("proposal")).toEqual(lines("withholds the cookie a"));
});

test("integrity on another origin's script is said to need crossorigin", () => {
  const { told } = play(models.living, "", `{ load: ${X}/a, element: script, integrity: sha256-AAAA }`);
  expect(told("integrity")).toEqual(lines("it needs crossorigin"));
});

test("the page that a posted form is redirected to is not called a reload", async () => {
  const { trace } = await run(`
    spec: chromium
    routes:
      ${T}/: { headers: { Cache-Control: max-age=60 }, body: <form method=post action=/save></form> }
      ${T}/save: { status: 303, headers: { Location: / } }
    steps: [open: ${T}/, eval: "document.forms[0].submit()"]`);
  expect(trace.filter((line) => line.includes("[cache-bypassed]"))).toEqual(
    lines("a posted form's redirect"),
  );
});
