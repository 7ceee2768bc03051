import { describe, expect, it } from "vitest";
import { gives, play, requestsOf } from "../play.ts";

const FONT = { body: "wOF2" };
const css = (body, headers = {}) => ({ body, headers: { "Content-Type": "text/css", ...headers } });
const image = (name) => `{ background: url(/${name}) }`;
const face = (family, file, more = "") =>
  `@font-face { font-family: ${family}; src: url(/${file}); ${more} }`;

async function fetched(style, body, routes = {}, ...steps) {
  const requests = await requestsOf(`<meta charset=utf-8><style>${style}</style>${body}`, routes, ...steps);
  return requests.map(({ url }) => url.replace(/^\//, "")).sort();
}

describe("an image in a style is fetched", () => {
  it("only for the declaration that wins", async () => {
    const style = `#a ${image("id")} .a ${image("class")} .b { background: url(/early); background-image: url(/late) }
      @layer x, y; @layer y { .c ${image("y")} } @layer x { #c.c ${image("x")} } .d { background: url(/important) !important }
      .e ${image("erased")} .e { background: red }`;
    const body = `<p id=a class=a><p class=b><p id=c class=c><p class=d style="background: url(/inline)"><p class=e>`;
    expect(await fetched(style, body)).toEqual(["id", "important", "late", "y"]);
  });

  it("only for what is drawn", async () => {
    const style = `.none { display: none } .none, .none b, details b, .absent ${image("no")} .unseen { visibility: hidden }
      .unseen ${image("unseen")} i::before { content: ""; background: url(/before) } i::after ${image("no")}`;
    const body = "<p class=none><b></b><p class=unseen><details><b></b></details><i></i>";
    expect(await fetched(style, body)).toEqual(["before", "unseen"]);
  });

  it("only under conditions that hold", async () => {
    const style = `@media print { p ${image("print")} } @media (40rem <= width < 2000px) { b ${image("wide")} }
      @media (prefers-color-scheme: dark), (min-resolution: 2dppx) { i ${image("dark")} }
      @supports (display: grid) { p { & u ${image("grid")} } } s { background: image-set("/1x" 1x, url(/2x) 2x) }`;
    expect(await fetched(style, "<p><b></b><i></i><u></u><s></s>")).toEqual(["1x", "grid", "wide"]);
  });

  it("through variables, unless they lead back to themselves", async () => {
    const style = `:root { --a: url(/a); --unused: url(/no); --loop: var(--loop) }
      p { background: var(--a) } b { background: var(--missing, url(/b)) } i { background: var(--loop) url(/no) }`;
    expect(await fetched(style, "<p><b></b><i></i>")).toEqual(["a", "b"]);
  });

  it("once a script, the pointer or a checkbox makes a rule match", async () => {
    const style = `.on ${image("class")} b:hover ${image("hover")} :checked + i ${image("checked")}`;
    const body = "<p><b>b</b><input type=checkbox><i></i>";
    const script = `document.body.className = "on"; document.styleSheets[0].insertRule("p ${image("rule")}")`;
    expect(await fetched(style, body)).toEqual([]);
    expect(await fetched(style, body, {}, { eval: script }, { hover: "b" }, { click: "input" })).toEqual([
      "checked",
      "class",
      "hover",
      "rule",
    ]);
  });

  it("in a frame, once that is shown", async () => {
    const body = `<iframe hidden srcdoc="<p style='background: url(/a)'>"></iframe>`;
    const show = [{ eval: `document.querySelector("iframe").hidden = false` }, { wait: 16 }];
    expect([await fetched("", body), await fetched("", body, {}, ...show)]).toEqual([[], ["a"]]);
  });

  it("by the sheets of its own tree", async () => {
    const body = `<div><template shadowrootmode=open>
        <style>:host ${image("host")} ::slotted(b) ${image("slotted")} b ${image("no")}</style><p></p><slot></slot>
      </template><b></b><i slot=none style="background: url(/no)"></i></div>
      <script>
        const sheet = new CSSStyleSheet();
        document.querySelector("div").shadowRoot.adoptedStyleSheets.push(sheet);
        sheet.replaceSync("p { mask: url(/adopted) }");
      </script>`;
    expect(await fetched(`p ${image("no")}`, body)).toEqual(["adopted", "host", "slotted"]);
  });

  it("before the load event, with its sheet as the base and the referrer", async () => {
    const routes = {
      "https://cdn.example/css/a.css": css("p { background: url(a.png); mask: url(b.png) }", {
        "Referrer-Policy": "origin",
      }),
      "https://cdn.example/css/a.png": { delay: 50 },
    };
    const markup = `<link rel=stylesheet href=https://cdn.example/css/a.css><body onload="fetch('/loaded')"><p>`;
    const [, ...rest] = await requestsOf(markup, routes, { wait: 100 });
    expect(
      rest.map(({ url, time, headers }) => [url, time, headers["sec-fetch-mode"], headers.referer]),
    ).toEqual([
      ["https://cdn.example/css/a.png", 0, "no-cors", "https://cdn.example/"],
      ["https://cdn.example/css/b.png", 0, "cors", "https://cdn.example/"],
      ["/loaded", 50, "cors", "https://a.example/"],
    ]);
  });
});

describe("a font is fetched", () => {
  it("for the weight and style that suit the text best", async () => {
    const style = [300, 400, 600, 900].map((weight) => face("A", weight, `font-weight: ${weight}`)).join("");
    const body = "<body style='font: 12px/2 A'><h1>a</h1><i>a</i>";
    expect(await fetched(style + face("A", "italic", "font-style: italic"), body)).toEqual([
      "400",
      "900",
      "italic",
    ]);
  });

  it("for the characters that the families before it lack", async () => {
    const style = `${face("A", "latin", "unicode-range: U+0-FF")} ${face("A", "cyrillic", "unicode-range: U+4??")}
      ${face("B", "greek")} ${face("C", "unreached")} ${face("D", "after-arial")} ${face("E", "icons")}
      p { font-family: Nonesuch, A, B, C } div { font-family: Arial, D } div::before { font-family: Arial, E; content: "\\f101" }`;
    expect(await fetched(style, "<p>aα</p><div>a</div>", { "/*": FONT })).toEqual([
      "greek",
      "icons",
      "latin",
    ]);
  });

  it("from each source and family in turn, until one is a font", async () => {
    const style = `@font-face { font-family: A; src: local(A), url(/a.eot), url(/a.svg) format("svg"), url(/1) format("woff2"), url(/2) }
      @font-face { font-family: B; src: url(/3), url(/4) } p { font-family: A, B }`;
    expect(await fetched(style, "<p>a", { "/3": FONT })).toEqual(["1", "2", "3"]);
  });

  it("not for an element with no text, or for one that is hidden", async () => {
    expect(await fetched(`${face("A", "a")} p { font-family: A }`, "<p> </p><p hidden>a")).toEqual([]);
  });

  it("once, if it was preloaded in the same mode", async () => {
    const link = "<link rel=preload as=font crossorigin href=/a><p>a";
    expect(await fetched(`${face("A", "a")} p { font-family: A }`, link, { "/a": FONT })).toEqual(["a"]);
  });
});

it("document.fonts is ready once the fonts that the text needs have come", async () => {
  const page = `<style>${face("A", "a")} ${face("B", "b")} p { font-family: A }</style><p>a</p><script>
    var seen = [];
    for (const type of ["loading", "loadingdone"]) document.fonts.addEventListener(type, (event) => seen.push(type, event.fontfaces.length));
    document.fonts.ready.then((fonts) => seen.push(fonts.status, ...[...fonts].map(({ family, status }) => family + " " + status)))</script>`;
  await play({
    routes: { "/": page, "/a": { ...FONT, delay: 100 } },
    steps: [
      { open: "https://a.example/" },
      { eval: "[seen, document.fonts.check('1em A')]", returns: [["loading", 0], false] },
      { wait: 100 },
      { eval: "seen.slice(2)", returns: ["loadingdone", 1, "loaded", "A loaded", "B unloaded"] },
    ],
  });
});

gives(
  "a script's font loads, or says why it cannot",
  `const faces = ["url(/good)", "url(/bad)", "nonsense", new Uint8Array(4)].map((source) => new FontFace("A", source));
   document.fonts.add(faces[0]);
   const [loaded] = await document.fonts.load("1em A");
   return [loaded === faces[0], ...await Promise.all(faces.map((each) => each.load().then(() => each.status, ({ name }) => name)))]`,
  [true, "loaded", "NetworkError", "SyntaxError", "SyntaxError"],
  { "/good": FONT },
);

gives(
  "getComputedStyle and checkVisibility follow layers, media queries and adopted sheets",
  `document.body.innerHTML = '<p class="hidden wide">';
   const [p, sheet] = [document.querySelector("p"), new CSSStyleSheet()];
   sheet.replaceSync("@layer a { .hidden { display: none } @media (width >= 48rem) { .wide { display: flex } } }");
   document.adoptedStyleSheets = [sheet];
   const wide = [getComputedStyle(p).display, p.checkVisibility()];
   p.classList.remove("wide");
   const narrow = p.checkVisibility();
   document.adoptedStyleSheets.pop();
   return [wide, narrow, p.checkVisibility(), thrown(() => document.adoptedStyleSheets.push({}))]`,
  [["flex", true], false, true, "TypeError"],
);
