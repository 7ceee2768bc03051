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

it("does not judge the style attribute of a clone, and judges a template's as it is parsed", () =>
  check(
    { "Content-Security-Policy": "script-src 'nonce-n'; style-src 'none'" },
    `<p></p><template><b style="color: red"></b></template>`,
    [
      { eval: "seen.splice(0)", returns: ["style-src-attr inline enforce"] },
      {
        eval: "p = document.querySelector('p'); p.style.color = 'blue'; (copy = p.cloneNode()).style.color",
        returns: "blue",
      },
      {
        eval: "document.importNode(document.querySelector('template').content, true).firstChild.style.color",
        returns: "red",
      },
      { eval: "seen", returns: [] },
      { eval: "copy.setAttribute('style', 'color: green'); copy.style.color", returns: "" },
      { eval: "seen", returns: ["style-src-attr inline enforce"] },
    ],
  ));

const wasm = "new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])";

it("refuses to compile WebAssembly, and reports each try", () =>
  check({ "Content-Security-Policy": "default-src 'nonce-n'" }, "", [
    { eval: `new WebAssembly.Module(${wasm})`, throws: "CompileError" },
    { eval: `WebAssembly.compile(${wasm})`, throws: "CompileError" },
    { eval: `WebAssembly.instantiate(${wasm})`, throws: "CompileError" },
    { eval: `WebAssembly.instantiateStreaming(new Response(${wasm}))`, throws: "CompileError" },
    { eval: "seen", returns: Array(4).fill("script-src wasm-eval enforce") },
  ]));

it.each([
  [{ "Content-Security-Policy": "script-src 'nonce-n' 'wasm-unsafe-eval'" }, []],
  [{ "Content-Security-Policy": "script-src 'nonce-n' 'unsafe-eval'" }, []],
  [{ "Content-Security-Policy-Report-Only": "script-src 'nonce-n'" }, ["script-src wasm-eval report"]],
])("compiles WebAssembly under %j", (headers, reports) =>
  check(headers, "", [
    {
      eval: `WebAssembly.compile(${wasm}).then((made) => made instanceof WebAssembly.Module)`,
      returns: true,
    },
    { eval: "seen", returns: reports },
  ]),
);

it("hides a nonce under a header's policy, so that only the property or a clone passes it on", () =>
  check(
    { "Content-Security-Policy": "script-src 'nonce-n'" },
    `<script nonce=n>
      const own = document.currentScript;
      const add = (src, prepare) => {
        const script = Object.assign(document.createElement("script"), { src });
        prepare(script);
        own.after(script);
      };
      add("/attribute", (script) => script.setAttribute("nonce", own.getAttribute("nonce")));
      add("/property", (script) => (script.nonce = own.nonce));
    </script>`,
    [
      { expect: { request: "https://a.example/attribute", count: 0 } },
      { expect: { request: "https://a.example/property", count: 1 } },
      { eval: "[own.getAttribute('nonce'), own.cloneNode().nonce]", returns: ["", "n"] },
    ],
  ));

it("leaves a nonce readable under a <meta> policy", () =>
  check(
    {},
    `<meta http-equiv=content-security-policy content="script-src 'nonce-n'"><script id=s nonce=n></script>`,
    [{ eval: "s.getAttribute('nonce')", returns: "n" }],
  ));
