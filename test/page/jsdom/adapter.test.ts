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
    ["the tokenizer", "<script>document.write('<img src')</script>=/x>"],
  ])("%s makes its request", async (_, markup) => {
    expect((await requestsOf(markup)).map(({ url }) => url)).toEqual(["/x"]);
  });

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
