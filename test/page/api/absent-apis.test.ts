import { describe, expect, it } from "vitest";
import { FEATURES, MEMBERS, OTHER_GLOBALS } from "../../../src/page/api/absent-names.ts";
import { gives, js, play, run } from "../play.ts";

async function namedIn(script, routes = {}) {
  const { warnings } = await run({
    routes: { "/": `<!doctype html><p id=scheduler><script>${script}</script>`, ...routes },
  });
  return warnings
    .filter(({ reason }) => reason === "not-modelled")
    .map(({ text }) => /\((.*)\)$/.exec(text)[1]);
}

describe("an API that browsers have and we lack is named", () => {
  it.each([
    ["when the page catches its error", "try { new Path2D() } catch {}", "Path2D"],
    [
      "when the page tests for it",
      `if (typeof WebTransport !== "undefined") new WebTransport("https://a.example")`,
      "WebTransport",
    ],
    ["when it is read from the window", "window.cookieStore?.getAll()", "cookieStore"],
    ["when it is the navigator's", `"clipboard" in navigator`, "Navigator.clipboard"],
    ["when it is an element's", `document.body.requestFullscreen?.()`, "Element.requestFullscreen"],
    ["when it is the document's", "document.startViewTransition?.()", "Document.startViewTransition"],
    [
      "once, however often it is read",
      "self.cookieStore; self.cookieStore; typeof cookieStore",
      "cookieStore",
    ],
  ])("%s", async (_, script, name) => expect(await namedIn(script)).toEqual([name]));

  it("in a worker", async () => {
    expect(await namedIn(`new Worker("/w.js")`, { "/w.js": js("typeof WebTransport") })).toEqual([
      "WebTransport",
    ]);
  });

  it.skipIf("sumPrecise" in Math)("when it is a part of the language that Node lacks", async () => {
    const named = ["Math.sumPrecise, which needs a later Node.js"];
    expect(await namedIn("Math.sumPrecise([])")).toEqual(named);
    expect(await namedIn("try { Math.sumPrecise([]) } catch (error) { console.error(error) }")).toEqual(
      named,
    );
    expect(await namedIn("(async () => Math.sumPrecise([]))()")).toEqual(named);
  });
});

it.each([
  [
    "a name of the page's own that is missing",
    "typeof jQuery; window.dataLayer; document.body.mine; navigator.mine",
  ],
  ["a member that another kind of node has", "document.body.execCommand; document.requestFullscreen"],
  [
    "a global that the page has defined",
    "var navigation = {}; navigation; window.cookieStore = 1; cookieStore",
  ],
  ["an element that is found by its id", "scheduler; window.scheduler"],
  ["a library's loop over what it might wrap", `for (const name of ["Notification"]) window[name]`],
])("nothing is said of %s", async (_, script) => expect(await namedIn(script)).toEqual([]));

gives(
  "each name that is listed as absent is absent",
  `const owners = { Document: document, CSS };
   return [
     ...${JSON.stringify([...FEATURES, ...OTHER_GLOBALS])}.filter((name) => name in window),
     ...${JSON.stringify(Object.entries(MEMBERS).map(([owner, names]) => [owner, [...names]]))}.flatMap(
       ([owner, names]) => names.filter((name) => name in (owners[owner] ?? window[owner]?.prototype ?? {}))),
   ]`,
  [],
);

describe("an uncaught error", () => {
  async function blamed(script) {
    const { errors } = await play({ routes: { "/": `<p><script>${script}</script>` }, allowErrors: true });
    return errors.map((text) => /it uses (.*), which browsers have and uasim lacks/.exec(text)?.[1] ?? null);
  }

  it.each([
    ["new Geolocation()", "Geolocation"],
    ["new window.Path2D()", "Path2D"],
    [`document.createElement("input").showPicker()`, "HTMLInputElement.showPicker"],
    [`(async () => navigator.clipboard.writeText("a"))()`, "Navigator.clipboard"],
    ["const { modify } = getSelection(); modify()", "Selection.modify"],
  ])("names the missing API in %s", async (script, api) => expect(await blamed(script)).toEqual([api]));

  it.each([
    "navigator.clipboard?.writeText(); mine()",
    "({}).showPicker()",
    `navigator.clipboard;${"\n".repeat(3)}window.mine.length`,
  ])("blames none in %j", async (script) => expect(await blamed(script)).toEqual([null]));
});
