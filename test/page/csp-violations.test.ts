import { expect, it } from "vitest";
import { run } from "../support/scenario.ts";

const listen = `<!doctype html><script nonce=n>
  seen = [];
  addEventListener("securitypolicyviolation", (e) => seen.push([e.effectiveDirective, e.blockedURI, e.disposition, e.sample].join(" ").trim()));
</script>`;

async function check(headers, markup, steps) {
  const routes = { "https://a.example/": { headers, body: listen + markup } };
  const result = await run(JSON.stringify({ routes, steps: [{ open: "https://a.example/" }, ...steps] }));
  expect(result.failures.map(({ message }) => message)).toEqual([]);
  return result;
}

it("tells a page and the endpoint once of a base, a style, a style attribute, eval and a javascript: URL", () =>
  check(
    { "Content-Security-Policy": "default-src 'nonce-n'; base-uri 'none'; report-uri /r" },
    `<base href=https://x.example/><style>p {}</style><p style="color: red"><a href="javascript:1">a</a>`,
    [
      { eval: "eval('1')", throws: "EvalError" },
      { click: "a" },
      {
        eval: "[document.links[0].baseURI, document.querySelector('p').style.color]",
        returns: ["https://a.example/", ""],
      },
      { eval: "document.body.style.color = 'blue'; document.body.style.color", returns: "blue" },
      {
        eval: "seen.sort()",
        returns: [
          "base-uri https://x.example/ enforce",
          "script-src eval enforce",
          "script-src-elem inline enforce",
          "style-src-attr inline enforce",
          "style-src-elem inline enforce",
        ],
      },
      { expect: { request: "https://a.example/r", count: 5 } },
    ],
  ));

it("fires the event for a report-only policy, with a sample if it asks, and blocks nothing", async () => {
  const { warnings } = await check(
    { "Content-Security-Policy-Report-Only": "script-src 'nonce-n' 'report-sample'; img-src 'none'" },
    "<script>ran = true</script><img src=/i>",
    [
      { eval: "[ran, new Function('return 1')(), ((local) => eval('local'))(2)]", returns: [true, 1, 2] },
      {
        eval: "seen.sort()",
        returns: [
          "img-src https://a.example/i report",
          "script-src eval report return 1",
          "script-src-elem inline report ran = true",
        ],
      },
    ],
  );
  expect(warnings.map(({ reason }) => reason)).toContain("not-modelled");
});
