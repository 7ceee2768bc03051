import { describe, expect, it } from "vitest";
import { requestsOf } from "../play.ts";

/** What a page fetches when `change` runs, after it has been styled once. */
async function fetchedAfter(css, markup, change) {
  const page = `<style>q { background: url(/unused) } ${css}</style><body>${markup}`;
  const requests = await requestsOf(
    page,
    {},
    { wait: 100 },
    { fetch: "/change" },
    { eval: change },
    { wait: 100 },
  );
  const urls = requests.map(({ url }) => url);
  return urls.slice(urls.indexOf("/change") + 1);
}

const pair = `<p id=a></p><p id=b><i></i></p>`;

describe("a small change to a page fetches what its styles then call for", () => {
  it.each([
    ["in the element", "", "b.style.background = 'url(/1)'; a.style.background = 'url(/0)'", ["/0", "/1"]],
    ["inside it", "[data-on] i { background: url(/0) }", "b.dataset.on = 1", ["/0"]],
    ["in a sibling", "[aria-busy] + p { background: url(/0) }", "a.setAttribute('aria-busy', 1)", ["/0"]],
    ["in an ancestor", "body:has([style]) { background: url(/0) }", "a.style.top = 0", ["/0"]],
    ["beside new text", "#a:not(:empty) ~ p { background: url(/0) }", "a.textContent = 'x'", ["/0"]],
    [
      "beside a new element",
      "i + p { background: url(/0) }",
      "a.style.top = 0; a.after(b.firstChild)",
      ["/0"],
    ],
    ["unless it is hidden", "#b { display: none }", "b.firstChild.style.background = 'url(/0)'", []],
  ])("%s", async (_, css, change, urls) => {
    expect(await fetchedAfter(css, pair, change)).toEqual(urls);
  });

  it.each(["a.textContent = 'z'", "a.firstChild.data = 'z'"])("a font, after %s", async (change) => {
    const css = "@font-face { font-family: f; src: url(/z); unicode-range: U+7A } p { font-family: f }";
    expect(await fetchedAfter(css, "<p id=a>a", change)).toEqual(["/z"]);
  });
});
