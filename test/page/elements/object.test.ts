import { expect, it } from "vitest";
import { gives, logOf, requestsOf } from "../play.ts";

gives(
  "an <object> opens its document in a frame, which the page can reach",
  "const { contentDocument, contentWindow } = document.querySelector('object'); return [contentDocument.title, contentWindow === frames[0]]",
  ["inner", true],
  { "/": "<object data=/inner></object>", "/inner": "<title>inner</title>" },
);

it("an <embed> navigates to a document and runs it, but fetches a picture", async () => {
  const requests = await requestsOf("<embed src=/a.png><embed src=/inner>", {
    "/inner": "<script>fetch('/ran')</script>",
  });
  expect(
    requests.map(({ url, headers }) => [url, headers["sec-fetch-dest"], headers["sec-fetch-mode"]]),
  ).toEqual([
    ["/a.png", "embed", "no-cors"],
    ["/inner", "embed", "navigate"],
    ["/ran", "empty", "cors"],
  ]);
});

it("an <object> that gets a 404 runs none of it, fires error, and only then loads what is inside it", async () => {
  const markup = `<object data=/ok><embed src=/unused onload="log('unused')"></object>
    <object data=/gone onerror="log('error')"><embed src=/instead onload="log('instead')"></object>`;
  const routes = { "/gone": { status: 404, body: "<script>parent.log('ran')</script>" } };
  expect(await logOf(markup, routes)).toEqual(["error", "instead"]);
});

it("neither is fetched for a plug-in, nor until it is rendered", async () => {
  const markup = `<embed src=/movie type=application/x-shockwave-flash>
    <object data=/never hidden></object><object id=late data=/late hidden></object>`;
  const requests = await requestsOf(markup, {}, { eval: "late.hidden = false" }, { wait: 100 });
  expect(requests.map(({ url }) => url)).toEqual(["/late"]);
});
