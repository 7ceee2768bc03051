import { expect, it } from "vitest";
import { js, requestsOf } from "../play.ts";

const BLOCKER = "<script src=/held.js></script>";
const routes = { "/held.js": { ...js("document.cookie = 'a=1'"), hold: true }, "/*.js": js("") };
const release = { release: "https://a.example/held.js" };
const urls = (requests) => requests.map(({ url }) => url).filter((url) => url !== "/held.js");

const WANTED = `<script src=/a.js></script><script type=module src=/b.js></script><link rel=stylesheet href=/c>
  <link rel=preload as=image href=/d><style>@import "/e";</style><picture><source media=print srcset=/no><img src=/f></picture>
  <img sizes="(min-width: 800px) calc(25vw + 10px), 100vw" srcset="/no 200w, /g 300w, /no 1200w"><svg><image href=/h /></svg>`;
const FETCHED = ["/a.js", "/b.js", "/c", "/d", "/e", "/f", "/g", "/h"];

it("what follows a script that blocks the parser is requested meanwhile, and only once", async () => {
  expect(urls(await requestsOf(BLOCKER + WANTED, routes))).toEqual(FETCHED);
  const all = await requestsOf(BLOCKER + WANTED, routes, release);
  expect(urls(all)).toEqual(FETCHED);
  expect(all.filter(({ headers }) => headers.cookie)).toEqual([]);
});

it("the scanner passes over what is inert, lazy or for another browser", async () => {
  const markup = `<!-- <img src=/a> --><template><img src=/b></template><noscript><img src=/c></noscript><textarea><img src=/d></textarea>
    <script>"<img src=/e>"</script><img loading=lazy src=/f><script nomodule src=/g.js></script><link rel=stylesheet media=print href=/h>`;
  expect(urls(await requestsOf(BLOCKER + markup, routes))).toEqual([]);
});

it("the scanner heeds a <base> and a referrer policy that the parser has not reached", async () => {
  const markup = "<base href=/sub/><meta name=referrer content=no-referrer><img src=a>";
  const [, image] = await requestsOf(BLOCKER + markup, routes);
  expect([image.url, image.headers.referer]).toEqual(["/sub/a", undefined]);
});

it("the scanner requests nothing that a policy forbids, or may come to", async () => {
  const policy = `<meta http-equiv=Content-Security-Policy content="img-src 'none'">`;
  for (const markup of [policy + BLOCKER, BLOCKER + policy])
    expect(urls(await requestsOf(`${markup}<img src=/a>`, routes, release))).toEqual([]);
});

it("the scanner does not ask again for what the page has loaded", async () => {
  const markup = `<link rel=modulepreload href=/a.js>${BLOCKER}<script type=module src=/a.js></script>`;
  expect(urls(await requestsOf(markup, routes, release))).toEqual(["/a.js"]);
});
