import { describe, expect, it } from "vitest";
import { gives, js, logOf, play, requestsOf } from "../play.ts";

const urls = (requests) => requests.map(({ url }) => url.replace("https://a.example", ""));

describe("a preload", () => {
  it("is not sent for a type that the browser cannot use, nor for what only a module can be", async () => {
    const markup = `<link rel=preload as=script type=text/plain href=/1><link rel=preload as=style type="text/CSS; a=b" href=/2>
      <link rel=preload as=track type=text/plain href=/3><link rel=preload as=text href=/4>`;
    expect(urls(await requestsOf(markup))).toEqual(["/2"]);
  });

  it("is sent once when its media comes to match", async () => {
    const change = (media) => ({ eval: `document.querySelector("link").media = "${media}"` });
    const markup = "<link rel=preload as=script media=print href=/1>";
    expect(urls(await requestsOf(markup, {}, change("all"), change("screen")))).toEqual(["/1"]);
  });

  it("is not sent for JSON, which only a modulepreload may ask for", async () => {
    const markup = "<link rel=preload as=json crossorigin href=/1><link rel=preload as=fetch href=/2>";
    expect(urls(await requestsOf(markup))).toEqual(["/2"]);
  });

  it("in a Link header goes by its type, its media and its source set", async () => {
    const Link =
      `</1>; rel=preload; as=image; type=image/tiff, </2>; rel=preload; as=style; media="(max-width: 9px)",
      <>; rel=preload; as=image; imagesrcset="/small 100w, /large 900w"; imagesizes=100px`.replace(/\n/, "");
    const { requests } = await play({ routes: { "/": { body: "<p>", headers: { Link } } } });
    expect(urls(requests)).toEqual(["/", "/small"]);
  });

  it("fires load whatever the status, as a prefetch does, and neither fires anything for a bad URL", async () => {
    const events = `onload="log(rel + ' load')" onerror="log(rel + ' error')"`;
    const markup = `<link rel=preload as=script href=/1 ${events}><link rel=prefetch href=/1 ${events}>
      <link rel=prefetch href="https://[" ${events}><link rel=preload as=script href=/2 ${events}>`;
    const logged = await logOf(markup, { "/1": { status: 404 }, "/2": { fail: true } });
    expect(logged.sort()).toEqual(["prefetch load", "preload error", "preload load"]);
  });

  it("serves a script whose integrity differs only in its options", async () => {
    const hash = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";
    const markup = `<link rel=preload as=script href=/1 integrity="${hash}?a"><script src=/1 integrity="${hash}"></script>`;
    expect(urls(await requestsOf(markup, { "/1": js("") }))).toEqual(["/1"]);
  });
});

gives(
  "an integrity value with too much padding is still checked",
  'return fetch("/a", { integrity: "sha256-abc====" }).catch(({ name }) => name)',
  "TypeError",
);

gives(
  "a modulepreload fetches a style sheet, JSON or text once, for the import that follows",
  `const load = async (path, type) => (await import(path, { with: { type } })).default;
   const values = [(await load("/a.css", "css")).cssRules[0].selectorText, await load("/a.json", "json"), await load("/a.txt", "text")];
   return [values, performance.getEntriesByType("resource").length]`,
  [["p", [1], "words"], 3],
  {
    "/": `<link rel=modulepreload as=style href=/a.css><link rel=modulepreload as=json href=/a.json>
      <link rel=modulepreload as=text href=/a.txt><link rel=modulepreload media=print href=/b.js>`,
    "/a.css": { body: "p {}", headers: { "Content-Type": "text/css" } },
    "/a.json": { body: "[1]", headers: { "Content-Type": "application/json" } },
    "/a.txt": "words",
  },
);
