import { describe, expect, it } from "vitest";
import { gives, js, logOf, play, requestsOf } from "../play.ts";

const css = (body) => ({ body, headers: { "Content-Type": "text/css" } });
const svg = {
  body: "<svg xmlns='http://www.w3.org/2000/svg'/>",
  headers: { "Content-Type": "image/svg+xml" },
};
const urls = async (...args) => (await requestsOf(...args)).map(({ url }) => url);

describe("an element's request", () => {
  it.each([
    ["<img src=/x>", "image", "no-cors"],
    ["<script async src=/x crossorigin></script>", "script", "cors"],
    ["<link rel=preload as=font href=/x crossorigin>", "font", "cors"],
    ["<link rel=preload as=fetch href=/x>", "empty", "no-cors"],
    ["<link rel=prefetch href=/x>", "empty", "no-cors"],
    ["<link rel=modulepreload href=/x>", "script", "cors"],
    ["<style>@import '/x'</style>", "style", "no-cors"],
    ["<video><source src=/x></video>", "video", "no-cors"],
    ["<video poster=/x></video>", "image", "no-cors"],
    ["<input type=image src=/x>", "image", "no-cors"],
    [
      "<body><script>document.body.attachShadow({ mode: 'closed' }).innerHTML = '<iframe src=/x></iframe>'</script>",
      "iframe",
      "navigate",
    ],
  ])("for %s has the destination %s and the mode %s", async (markup, destination, mode) => {
    expect(await requestsOf(markup)).toMatchObject([
      { url: "/x", headers: { "sec-fetch-dest": destination, "sec-fetch-mode": mode } },
    ]);
  });

  it.each([
    "<img src=''>",
    "<img loading=lazy hidden src=/x>",
    "<link rel=preload href=/x>",
    "<link rel=preload as=image media=print href=/x>",
    "<link rel=stylesheet disabled href=/x>",
    "<noscript><img src=/x></noscript>",
    "<iframe sandbox srcdoc='<script src=/x></script>'></iframe>",
    "<meta http-equiv=content-security-policy content=\"img-src 'none'\"><img src=/x>",
  ])("is not made for %s", async (markup) => {
    expect(await requestsOf(markup)).toEqual([]);
  });

  it("resolves against the base element, with a query in the document's encoding", async () => {
    expect(await urls("<base href=/in/><img src='x?&eacute;'><script>fetch('y?\\xe9')</script>")).toEqual([
      "/in/x?%E9",
      "/in/y?%C3%A9",
    ]);
  });

  it("is served by a preload", async () => {
    expect(
      await urls("<link rel=preload as=script href=/x><script src=/x></script>", { "/x": js("") }),
    ).toEqual(["/x"]);
  });

  it("for an @import has the sheet as its referrer, and stops at a cycle", async () => {
    const requests = await requestsOf("<link rel=stylesheet href=/in/a.css>", {
      "/in/a.css": css("@import 'b.css';"),
      "/in/b.css": css("@import 'a.css';"),
    });
    expect(requests.map(({ url, headers }) => [url, headers.referer])).toEqual([
      ["/in/a.css", "https://a.example/"],
      ["/in/b.css", "https://a.example/in/a.css"],
    ]);
  });
});

describe("an image", () => {
  it("is fetched once, with the attributes that it has when its script ends", async () => {
    const requests = await requestsOf(
      `<script>const image = new Image(); image.src = "/first"; image.src = "/last"; image.referrerPolicy = "no-referrer"</script>`,
    );
    expect(requests.map(({ url, headers }) => [url, headers.referer])).toEqual([["/last", undefined]]);
  });

  it("comes from the source that suits the screen", async () => {
    expect(
      await urls(`<img srcset="/a 2x, /b 1x" src=/c><img srcset="/d 500w, /e 1200w, /f 2000w">
      <picture><source media="(max-width: 600px)" srcset=/g><source srcset=/h><img src=/i></picture>`),
    ).toEqual(["/b", "/e", "/h"]);
  });

  it("is chosen again when a source before it changes or is added", async () => {
    expect(
      await urls(
        `<picture><source id=early><img id=image src=/a><source id=late></picture><script>
      setTimeout(() => (late.srcset = "/ignored"), 10);
      setTimeout(() => (early.srcset = "/b"), 20);
      setTimeout(() => early.before(Object.assign(document.createElement("source"), { srcset: "/c" })), 30);
      </script>`,
        {},
        { wait: "1s" },
      ),
    ).toEqual(["/a", "/b", "/c"]);
  });

  gives(
    "loads only if the response is an image, and is then not fetched again",
    `
    const load = (src) => new Promise((done) => Object.assign(new Image(), { src, onload: done, onerror: done }));
    const [first, html] = [await load("/i.svg"), await load("/html")];
    await first.target.decode();
    return [first.type, first.target.complete, html.type, (await load("/i.svg")).type, performance.getEntriesByName(first.target.currentSrc).length]`,
    ["load", true, "error", "load", 1],
    { "/i.svg": svg },
  );
});

describe("a form", () => {
  const submit = (attributes) =>
    play({
      routes: {
        "/": `<meta charset=utf-8><form action=/to method=post ${attributes}><textarea name="a b">é\nx</textarea><button></button></form>`,
      },
      steps: [{ open: "https://a.example/" }, { click: "button" }],
    });

  it.each([
    ["", "application/x-www-form-urlencoded", "a+b=%C3%A9%0D%0Ax".length],
    ["accept-charset=latin1", "application/x-www-form-urlencoded", "a+b=%E9%0D%0Ax".length],
    ["enctype=text/plain", "text/plain", 11],
    ["enctype=multipart/form-data", expect.stringMatching(/^multipart\/form-data; boundary=.{38}$/), 139],
  ])("with [%s] posts its entries in that encoding", async (attributes, type, bodyBytes) => {
    expect((await submit(attributes)).requests[1]).toMatchObject({
      method: "POST",
      bodyBytes,
      headers: { "content-type": type, origin: "https://a.example" },
    });
  });

  it("lets its button and a formdata listener change what is sent", async () => {
    const markup = `<iframe name=out></iframe><form action=/no method=post onformdata="event.formData.set('x', 1)"><button formaction=/yes formmethod=get formtarget=out></button></form>`;
    expect(await requestsOf(markup, {}, { click: "button" })).toMatchObject([
      { url: "/yes?x=1", method: "GET", headers: { "sec-fetch-dest": "iframe" } },
    ]);
  });

  it.each([
    "<form><input required><button></button></form>",
    "<form onsubmit='return false'><button></button></form>",
    "<form><button type=button></button></form>",
  ])("is not sent from %s", async (markup) =>
    expect(await urls(markup, {}, { click: "button" })).toEqual([]),
  );

  it("skips validation and the event for submit(), and sends only the last of two", async () => {
    const eval_ = "const [form] = document.forms; form.submit(); form.action = '/second'; form.submit()";
    expect(
      await urls("<form action=/first onsubmit='return false'><input required></form>", {}, { eval: eval_ }),
    ).toEqual(["/second?"]);
  });
});

describe("a click", () => {
  it("is a hover, a press and a release, with microtasks between listeners", async () => {
    const log = await logOf(
      `<p><b>x</b></p><script>
      for (const type of ["pointerover", "mouseenter", "pointerdown", "mousedown", "mouseup", "click"]) document.querySelector("p").addEventListener(type, () => log(type));
      document.querySelector("b").onclick = (e) => queueMicrotask(() => log([e.isTrusted, navigator.userActivation.isActive]));
      </script>`,
      {},
      { click: "b" },
    );
    expect(log).toEqual([
      "pointerover",
      "mouseenter",
      "pointerdown",
      "mousedown",
      "mouseup",
      "true,true",
      "click",
    ]);
  });

  it("has user activation, which a script's lacks", async () => {
    const requests = await requestsOf(
      "<a href=/x target=_blank rel=noreferrer></a>",
      {},
      { eval: "document.links[0].click()" },
      { click: "a" },
    );
    expect(requests.map(({ headers }) => [headers["sec-fetch-user"], headers.referer])).toEqual([
      [undefined, undefined],
      ["?1", undefined],
    ]);
  });

  it("runs a javascript: URL, and downloads without navigating", async () => {
    const steps = [
      { click: "a" },
      { click: "[download]" },
      { expect: { document: "tab", url: "https://a.example/" } },
    ];
    expect(
      await urls(`<a href="javascript:void fetch('/ran')"></a><a download href=/file></a>`, {}, ...steps),
    ).toEqual(["/ran", "/file"]);
  });
});

it("a refresh element navigates after its delay", async () => {
  const requests = await requestsOf("<meta http-equiv=refresh content='2; url=/next'>", {}, { wait: "3s" });
  expect(requests).toMatchObject([{ url: "/next", time: 2000 }]);
});

describe("speculation rules", () => {
  const rules = (where) =>
    `<script type=speculationrules>${JSON.stringify({ prefetch: [{ where, eagerness: "immediate" }] })}</script>`;
  const state = (path, state) => ({ expect: { prefetch: `https://a.example${path}`, state } });

  it("follow links as they come, change and go", async () => {
    await requestsOf(
      `<body>${rules({ selector_matches: ".go" })}`,
      {},
      { eval: "document.body.insertAdjacentHTML('beforeend', '<a href=/x></a>'); [a] = document.links; 0" },
      state("/x", "none"),
      { eval: "a.className = 'go'" },
      state("/x", "completed"),
      { eval: "a.remove()" },
      state("/x", "none"),
    );
  });

  it("skip links that are not rendered, and see into shadow trees", async () => {
    const markup = `<style>.off { display: none }</style><p class=off><a href=/styled></a></p><a hidden href=/hidden></a>
      <details><summary><a href=/summary></a></summary><a href=/folded></a></details><div></div>
      <script>document.querySelector("div").attachShadow({ mode: "closed" }).innerHTML = "<a href=/shadow></a>"</script>${rules({ href_matches: "/*" })}`;
    expect(await urls(markup, {}, { eval: "document.querySelector('style').remove()" })).toEqual([
      "/summary",
      "/shadow",
      "/styled",
    ]);
  });

  it("are replaced when their text is", async () => {
    const list = (url) => JSON.stringify({ prefetch: [{ urls: [url] }] });
    await requestsOf(
      `<script type=speculationrules>${list("/old")}</script>`,
      {},
      { eval: `document.scripts[0].text = '${list("/new")}'` },
      state("/old", "none"),
      state("/new", "completed"),
    );
  });

  it("cannot come from a src", async () => {
    const { warnings } = await play({
      routes: { "/": `<script type=speculationrules src=/rules onerror="failed = true"></script>` },
      steps: [{ open: "https://a.example/" }, { eval: "failed", returns: true }],
    });
    expect(warnings).toEqual(["set-has-src"]);
  });
});

gives(
  "forms and their controls go by name, and elements have their shown text",
  "return [document.order.size.value, document.order.none, document.order instanceof HTMLElement, document.body.innerText]",
  ["L", null, true, "One two\nthree"],
  {
    "/": "<form name=order><input name=size value=L></form><p>One\n <b>two</b><i hidden>no</i><p>three<script>0</script>",
  },
);

it("counts an area as rendered only if a rendered image uses its map", async () => {
  const requests = await requestsOf(`
    <img usemap=#shown><map name=shown><area href=/shown></map>
    <img usemap=#hidden hidden><map name=hidden><area href=/hidden></map>
    <map name=unused><area href=/unused></map><area href=/loose>
    <script type=speculationrules>{ "prefetch": [{ "where": { "href_matches": "/*" }, "eagerness": "immediate" }] }</script>`);
  expect(requests.map(({ url }) => url)).toEqual(["/shown"]);
});

it("fetches a frameset's frame as a frame, without an iframe's attributes", async () => {
  const requests = await requestsOf(
    "<frameset><frame src=/x srcdoc=no referrerpolicy=no-referrer></frameset>",
  );
  expect(requests).toMatchObject([
    { url: "/x", headers: { "sec-fetch-dest": "frame", referer: "https://a.example/" } },
  ]);
});
