import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { gives, logOf, requestsOf } from "../play.ts";

// One test for each place where the adapter reaches into jsdom. The other tests of test/page go through them too.

describe("the hook on", () => {
  it.each([
    [
      "inserting a node",
      "<body><script>const f = new DocumentFragment(); f.append(Object.assign(document.createElement('link'), { rel: 'prefetch', href: '/x' })); document.body.append(f)</script>",
    ],
    [
      "removing a node",
      `<iframe srcdoc="<script>onpagehide = () => parent.fetch('/x')</script>" onload="setTimeout(() => this.remove())"></iframe>`,
    ],
    ["changing an attribute", "<script>new Image().setAttribute('src', '/x')</script>"],
    [
      "adopting an image",
      "<script>document.adoptNode(new DOMParser().parseFromString('<img src=/x>', 'text/html').images[0])</script>",
    ],
    ["a script's children", "<script></script><script>document.scripts[0].append('fetch(`/x`)')</script>"],
    ["an area's activation", "<map><area href=/x></map><script>document.links[0].click()</script>"],
    [
      "an SVG link's activation",
      "<svg><a xlink:href=/x /></svg><script>document.querySelector('a').dispatchEvent(new MouseEvent('click'))</script>",
    ],
    [
      "form submission",
      "<form method=post action=/x></form><script>document.forms[0].requestSubmit()</script>",
    ],
    ["Location's setters", "<script>location.pathname = '/x'</script>"],
    ["a style sheet's imports", "<style>@import url(/x);</style>"],
    [
      "the fallback base URL",
      "<iframe srcdoc='<script>fetch(Object.assign(document.createElement(`a`), { href: `x` }).href)</script>'></iframe>",
    ],
    [
      "an SVG element's handlers",
      "<svg onclick='fetch(`/x`)'></svg><script>document.querySelector('svg').dispatchEvent(new Event('click'))</script>",
    ],
    [
      "a style in a shadow tree",
      "<p><script>document.querySelector('p').attachShadow({ mode: 'open' }).innerHTML = '<style>@import url(/x);</style>'</script>",
    ],
    [
      "changes in a shadow tree",
      `<p><script type=speculationrules>{ "prefetch": [{ "where": { "href_matches": "/*" }, "eagerness": "immediate" }] }</script><script>const root = document.querySelector('p').attachShadow({ mode: 'open' }); onload = () => setTimeout(() => root.innerHTML = '<a href=/x>x</a>')</script>`,
    ],
    ["the tokenizer", "<script>document.write('<img src')</script>=/x>"],
  ])("%s makes its request", async (_, markup) => {
    expect((await requestsOf(markup)).map(({ url }) => url)).toEqual(["/x"]);
  });

  it("imports drops those of a sheet that has been removed", async () => {
    const markup = "<style>@import url(/a.css);</style>";
    const sheet = { delay: 10, headers: { "Content-Type": "text/css" }, body: "@import url(/b.css);" };
    const requests = await requestsOf(
      markup,
      { "/a.css": sheet },
      { eval: "document.querySelector('style').remove()" },
      { wait: 20 },
    );
    expect(requests.map(({ url }) => url)).toEqual(["/a.css"]);
  });

  gives(
    "style sheets keeps a shadow tree's from the document",
    `
    const root = document.body.attachShadow({ mode: "open" });
    root.innerHTML = "<style></style>";
    root.firstChild.append("body { display: none }");
    return [document.styleSheets.length, getComputedStyle(document.body).display]`,
    [0, "block"],
  );

  gives(
    "documents gives them the parser's mode, and the agent's date",
    `
    const parse = (markup) => new DOMParser().parseFromString(markup, "text/html");
    const old = '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 3.2 Final//EN">';
    return [parse(old).compatMode, parse("<!doctype html>").compatMode, parse("").lastModified]`,
    ["BackCompat", "CSS1Compat", "01/01/2030 00:00:00"],
  );

  it("event handlers compiles them with their element, form and document in scope", async () => {
    const log = await logOf(
      `<body onload="log(this === window)"><form name=f><input value=v onclick="log([value, method, URL])"></form><script>document.querySelector("input").click()</script>`,
    );
    expect(log).toEqual(["v,get,https://a.example/", "true"]);
  });

  gives(
    "event listeners reports what any target's listener throws, and sets window.event",
    `
    const target = new EventTarget(), seen = [];
    onerror = (...args) => (seen.push(args[4]), true);
    target.addEventListener("x", () => { throw 1 });
    target.dispatchEvent(new Event("x"));
    addEventListener("y", () => seen.push(window.event.type));
    dispatchEvent(new Event("y"));
    return seen`,
    [1, "y"],
  );

  gives(
    "jsdom's promises puts observers and custom elements on the page's microtask queue",
    `
    const log = [];
    new MutationObserver(() => log.push("mutated")).observe(document.body, { attributes: true });
    customElements.whenDefined("x-y").then(() => log.push("defined"));
    await 0;
    document.body.id = "b";
    customElements.define("x-y", class extends HTMLElement {});
    queueMicrotask(() => log.push("last"));
    await 0;
    return log`,
    ["mutated", "defined", "last"],
  );

  gives(
    "jsdom's timers makes them the model's tasks",
    `
    const details = document.createElement("details");
    details.open = true;
    return (await event(details, "toggle")).timeStamp`,
    1,
  );

  gives(
    "jsdom's TypeError makes it the page's",
    `try { document.createElement("form").requestSubmit(document.body) } catch (e) { return e instanceof TypeError }`,
    true,
  );

  gives(
    "token lists keeps them in step with their attributes",
    `
    const frame = document.createElement("iframe");
    frame.sandbox.add("allow-forms");
    frame.setAttribute("sandbox", frame.sandbox + " allow-scripts");
    return [[...frame.sandbox], document.createElement("link").relList.supports("prefetch")]`,
    [["allow-forms", "allow-scripts"], true],
  );

  gives(
    "storage gives it named properties",
    `localStorage.a = 1; localStorage.b = 2; delete localStorage.a; return { ...localStorage }`,
    { b: "2" },
  );

  gives(
    "style objects makes them on first use",
    `
    const { style } = document.body;
    style.marginTop = "1px";
    return [document.body.getAttribute("style"), style === document.body.style, style instanceof CSSStyleDeclaration, style.constructor === CSSStyleProperties]`,
    ["margin-top: 1px;", true, true, true],
  );

  gives(
    "XPath installs it on first use",
    `return document.evaluate("count(//body)", document, null, XPathResult.NUMBER_TYPE, null).numberValue`,
    1,
  );
});

it("installs an interface on first use, whatever the page has done to the globals", async () => {
  const log = await logOf(`<script>function Comment() {} var UIEvent = null; Event = 1;
    log([document.createComment("").nodeType, Comment.length, new MouseEvent("x").type, UIEvent, Event, "Range" in window])</script>`);
  expect(log).toEqual(["8,0,x,,1,true"]);
});

it("leaves jsdom as it was for others in the process", async () => {
  await logOf("<p>");
  const { JSDOM } = createRequire(import.meta.url)("jsdom");
  expect(new JSDOM("<script>ran = 1</script>", { runScripts: "dangerously" }).window.ran).toBe(1);
});

gives(
  "an inline handler works once its element has come from a template or a parsed document",
  `const [markup, template] = ["<p onclick='clicks++'>", document.createElement("template")];
   [template.innerHTML, window.clicks] = [markup, 0];
   document.body.append(template.content.cloneNode(true), new DOMParser().parseFromString(markup, "text/html").body.firstChild);
   for (const p of document.querySelectorAll("p")) p.click();
   return clicks`,
  2,
);
