import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { currentUrl } from "../../src/fetch/request.ts";
import { behaviour } from "../support/behaviour.ts";
import { holds } from "../support/scenario.ts";
import { T, X } from "../support/sites.ts";

describe("redirects", () => {
  test("a patch to main fetch sees every hop, which is recursive unless a navigation takes it", async () => {
    const calls = [];
    const algorithms = (base) => ({
      mainFetch(ua, fetchParams, recursive = false) {
        calls.push([currentUrl(fetchParams.request).path, recursive]);
        return base.mainFetch(ua, fetchParams, recursive);
      },
    });
    await holds(
      "fetch: /one\nnavigate: /two",
      `routes:
        https://a.example/one: { status: 302, headers: { Location: /two } }
        https://a.example/two: { status: 307, headers: { Location: /end } }`,
      { id: "watcher", summary: "", algorithms },
    );
    expect(calls).toEqual([
      ["/", false],
      ["/one", false],
      ["/two", true],
      ["/end", true],
      ["/two", false],
      ["/end", false],
    ]);
  });

  for (const [status, method, next] of [
    [301, "POST", "GET"],
    [302, "PUT", "PUT"],
    [303, "PUT", "GET"],
    [307, "POST", "POST"],
    [308, "POST", "POST"],
  ]) {
    behaviour(
      `a ${status} turns ${method} into ${next}`,
      `
      routes: { ${T}/hop: { status: ${status}, headers: { Location: /end } } }
      steps:
        - open: ${T}/
        - { fetch: /hop, as: f, method: ${method}, body: abc }
        - expect: { request: ${T}/end, method: ${next}, bodyBytes: ${next === "GET" ? "0, headers: { content-type: null }" : 3} }
        - expect: { fetch: f, redirected: true, url: ${T}/end }`,
    );
  }

  behaviour(
    "a manual one is opaque, and the twenty-first is an error",
    `
    routes: { ${T}/loop: { status: 302, headers: { Location: /loop } } }
    steps:
      - open: ${T}/
      - { fetch: /loop, as: loop }
      - expect: { request: ${T}/loop, count: 21 }
      - { fetch: /loop, as: manual, redirect: manual }
      - expect: { fetch: manual, type: opaqueredirect, status: 0 }`,
  );

  behaviour(
    "a navigation keeps its fragment through one",
    `
    routes: { ${T}/hop: { status: 302, headers: { Location: /end } } }
    steps:
      - open: "${T}/hop#part"
      - expect: { document: tab, url: "${T}/end#part" }`,
  );
});

behaviour(
  "data: and about:blank are fetched without the network",
  `
  steps:
    - open: ${T}/
    - { fetch: "data:;base64,aGk=", as: data, mode: same-origin }
    - { fetch: "about:blank", as: blank, mode: no-cors }
    - expect: { fetch: data, type: basic, body: hi, headers: { content-type: "text/plain;charset=US-ASCII" } }
    - expect: { fetch: blank, type: opaque }`,
);

behaviour(
  "only the strongest digest of the integrity metadata counts",
  `
  routes: { ${T}/a: { body: text } }
  steps:
    - open: ${T}/
    - { fetch: /a, as: good, integrity: "sha256-AAAA sha384-${createHash("sha384").update("text").digest("base64")}" }
    - { fetch: /a, as: bad, integrity: "sha512-AAAA sha384-${createHash("sha384").update("text").digest("base64")}" }
    - { fetch: /a, as: unknown, integrity: md5-AAAA }
    - expect: { fetch: good, body: text }
    - expect: { fetch: bad, reason: integrity-mismatch }
    - expect: { fetch: unknown, state: fulfilled }`,
);

behaviour(
  "an image has no integrity attribute",
  `
  steps:
    - open: ${T}/
    - { load: /a, as: image, integrity: sha256-AAAA }
    - expect: { load: image, state: loaded }`,
);

behaviour(
  "integrity metadata of no known algorithm does not keep a request from a preload",
  `
  routes: { ${T}/: { headers: { Link: "</a>; rel=preload; as=style" } } }
  steps:
    - open: ${T}/
    - { load: /a, element: stylesheet, integrity: md5-AAAA }
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "a 421 is tried once more",
  `
  routes: { ${T}/a: { status: 421 } }
  steps:
    - open: ${T}/
    - fetch: /a
    - expect: { request: ${T}/a, count: 2 }`,
);

behaviour(
  "a preload from a Link header serves one matching load",
  `
  routes: { ${T}/: { headers: { Link: "</a.js>; rel=preload; as=script, </dict>; rel=compression-dictionary" } } }
  steps:
    - open: ${T}/
    - { load: /a.js, element: script, as: first }
    - expect: { load: first, state: loaded }
    - expect: { request: ${T}/a.js, count: 1 }
    - { load: /a.js, element: script }
    - expect: { request: ${T}/a.js, count: 2 }
    - expect: { request: ${T}/dict, headers: { sec-fetch-dest: compression-dictionary, sec-fetch-mode: cors } }`,
);

describe("upgrades to https", () => {
  behaviour(
    "a mixed image is upgraded, unless its host is an address",
    `
    steps:
      - open: ${T}/
      - load: http://x.example/a.png
      - { load: http://192.0.2.1/a.png, as: address }
      - expect: { request: ${X}/a.png, count: 1 }
      - expect: { load: address, reason: mixed-content }`,
  );

  behaviour(
    "upgrade-insecure-requests leaves links to other hosts alone",
    `
    routes: { ${T}/: { headers: { Content-Security-Policy: upgrade-insecure-requests } } }
    steps:
      - open: ${T}/
      - fetch: http://x.example/a
      - navigate: http://x.example/b
      - expect: { order: [${X}/a, http://x.example/b] }`,
  );

  behaviour(
    "HSTS lasts for its max-age",
    `
    routes: { ${T}/: { headers: { Strict-Transport-Security: max-age=60; includeSubDomains } } }
    steps:
      - open: ${T}/
      - goto: http://a.top.example/
      - expect: { document: tab, url: https://a.top.example/ }
      - wait: 60s
      - goto: http://a.top.example/
      - expect: { document: tab, url: http://a.top.example/ }`,
  );
});

describe("Content Security Policy", () => {
  for (const [policy, step, url, count] of [
    ["default-src 'self'", "load", `${T}/a`, 1],
    ["default-src 'self'", "load", `${X}/a`, 0],
    ["default-src 'none'; img-src *.x.example", "load", "https://a.b.x.example/", 1],
    ["img-src *.x.example", "load", `${X}/a`, 0],
    ["img-src http://x.example", "load", `${X}/a`, 1],
    ["img-src x.example", "load", `${X}:8443/a`, 0],
    ["img-src x.example:*", "load", `${X}:8443/a`, 1],
    ["img-src x.example/a", "load", `${X}/a/b`, 0],
    ["img-src https:, img-src 'self'", "load", `${X}/a`, 0],
    ["child-src 'none'", "iframe", `${X}/a`, 0],
    ["child-src 'none'; frame-src *", "iframe", `${X}/a`, 1],
    ["default-src 'none'", "navigate", `${X}/a`, 1],
    ["script-src 'strict-dynamic'", "element: script, load", `${X}/a`, 1],
    ["img-src 'none'", "element: prefetch, load", `${X}/a`, 1],
    ["default-src 'none'", "element: prefetch, load", `${X}/a`, 0],
    ["default-src 'none'; font-src x.example", "element: prefetch, load", `${X}/a`, 1],
  ]) {
    behaviour(
      `${policy} ${count ? "allows" : "blocks"} ${step} ${url}`,
      `
      routes: { ${T}/: { headers: { Content-Security-Policy: "${policy}" } } }
      steps:
        - open: ${T}/
        - { ${step}: "${url}" }
        - expect: { request: "${url}", count: ${count} }`,
    );
  }

  behaviour(
    "a frame's own navigation answers to its parent's frame-src",
    `
    routes: { ${T}/: { headers: { Content-Security-Policy: "frame-src 'self'" } } }
    steps:
      - open: ${T}/
      - { iframe: /frame, as: frame }
      - { navigate: ${X}/, in: frame }
      - expect: { blocked: ${X}/, reason: csp }`,
  );

  behaviour(
    "a frame may go to about:blank whatever its parent's frame-src",
    `
    routes: { ${T}/: { headers: { Content-Security-Policy: "frame-src 'self'; report-uri /report" } } }
    steps:
      - open: ${T}/
      - { iframe: /frame, as: frame }
      - { navigate: about:blank, in: frame, by: parent }
      - { fetch: /from-frame, in: frame }
      - expect: { request: ${T}/from-frame, count: 1 }
      - expect: { request: ${T}/report, count: 0 }`,
  );
});

behaviour(
  "a preloaded response keeps its URL, though HSTS has come since",
  `
  invariants: true
  routes:
    http://x.example/: { headers: { Link: "</a>; rel=preload; as=image" } }
    ${X}/: { headers: { Strict-Transport-Security: max-age=60 } }
  steps:
    - open: http://x.example/
    - fetch: ${X}/
    - { load: /a, as: a }
    - expect: { load: a, state: loaded }
    - expect: { request: ${X}/a, count: 0 }`,
);

behaviour(
  "a link whose URL does not parse fires no event, where an image fails",
  `
  steps:
    - open: ${T}/
    - { load: "https://[", element: stylesheet, as: link }
    - { load: "https://[", as: image }
    - expect: { load: link, state: pending }
    - expect: { load: image, state: failed }`,
);

behaviour(
  "a tab that shows a blob of another partition can fetch that blob, and no other",
  `
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: frame }
    - in: frame
      eval: |
        const page = (html) => URL.createObjectURL(new Blob([html], { type: "text/html" }));
        const tryOut = (url, name) => "fetch(" + url + ").then(() => navigator.sendBeacon('${X}/" + name + "'));";
        void open(page("<script>" + tryOut("location", "own") + tryOut(JSON.stringify(page("")), "other") + "</script>"));
    - expect: { request: ${X}/own, count: 1 }
    - expect: { request: ${X}/other, count: 0 }`,
);

for (const [value, scheme] of [
  ["max-age=9; unknown; unknown", "https"],
  ["max-age=9; Max-Age=9", "http"],
  ["max-age=9; includeSubDomains=true", "http"],
]) {
  behaviour(
    `after Strict-Transport-Security: ${value}, a typed http: URL goes out as ${scheme}:`,
    `
    routes: { ${X}/: { headers: { Strict-Transport-Security: "${value}" } } }
    steps:
      - open: ${X}/
      - goto: http://x.example/a
      - expect: { request: "${scheme}://x.example/a" }`,
  );
}

behaviour(
  "a font's preload uses CORS only if it has crossorigin, and serves the font only then",
  `
  routes: { ${T}/: { headers: { Link: "</a>; rel=preload; as=font, </b>; rel=preload; as=font; crossorigin" } } }
  steps:
    - open: ${T}/
    - expect: { request: ${T}/a, headers: { sec-fetch-mode: no-cors } }
    - { load: /a, destination: font }
    - { load: /b, destination: font }
    - expect: { request: ${T}/a, count: 2 }
    - expect: { request: ${T}/b, count: 1 }`,
);

behaviour(
  "a document in an <object> that was to be a picture is warned of as not modelled",
  `
  routes:
    ${T}/: { body: <object data=/inner.png></object> }
  steps:
    - open: ${T}/
    - expect: { warning: not-modelled, count: 1 }`,
);
