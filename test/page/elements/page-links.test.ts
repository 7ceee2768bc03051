import { expect, it } from "vitest";
import { play, requestsOf } from "../play.ts";

const urls = async (...args) => (await requestsOf(...args)).map(({ url }) => url);
const icon = (href) => `<link rel="shortcut icon" href=${href}>`;

it("icons are tried from the last, until one is an image", async () => {
  const markup = `${["/a", "/b", "/c"].map(icon).join("")}<link rel=icon media=print href=/d><link rel=apple-touch-icon href=/e>`;
  expect(await urls(markup, { "/b": "GIF89a" })).toEqual(["/c", "/b"]);
});

it("the icon waits for the page to load, and it and the manifest follow their links", async () => {
  const [markup, routes] = [
    `${icon("/a")}<link rel=manifest href=/m><img src=/slow>`,
    { "/slow": { delay: 10 } },
  ];
  const change = { eval: `for (const link of document.querySelectorAll("link")) link.href += 2` };
  expect(await urls(markup, routes)).toEqual(["/slow", "/m"]);
  expect(await urls(markup, routes, { wait: 10 }, change)).toEqual(["/slow", "/m", "/a", "/a2", "/m2"]);
});

it("a frame has no icon or manifest", async () => {
  expect(
    await urls("<iframe src=/f></iframe>", { "/f": `${icon("/a")}<link rel=manifest href=/m>` }),
  ).toEqual(["/f"]);
});

it.each([
  ["a page with markup", "<p>", 1],
  ["a page that says it has no icon", icon("data:,"), 0],
  ["a page with no markup", "", 0],
])("under chromium, the default icon is right for %s", async (_, body, count) => {
  const steps = [{ open: "https://a.example/" }, { eval: "1" }];
  const { requests } = await play({ spec: "chromium", routes: { "/": body }, steps });
  expect(requests.filter(({ url }) => url === "https://a.example/favicon.ico")).toHaveLength(count);
});

it("an SVG's images are fetched, and the document that it draws from is fetched once", async () => {
  const markup = `<svg><image href=/a /><use href="/b#1" /><use xlink:href="/b#2" /><use href="#3" /><use href="https://b.example/#4" /></svg>`;
  expect(await urls(markup)).toEqual(["/a", "/b"]);
});
