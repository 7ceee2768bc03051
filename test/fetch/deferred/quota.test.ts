import { describe, it } from "vitest";
import { behaviour } from "../../support/behaviour.ts";
import { patchFile } from "../../support/patches.ts";
import { passes } from "../../support/scenario.ts";
import { T, X, Y } from "../../support/sites.ts";

const log = "https://log.example";
const post = (bytes, where = "tab") =>
  `{ fetchLater: ${log}/visit, in: ${where}, method: POST, body: { bytes: ${bytes} }`;
const frames = (count, options = "") =>
  Array.from({ length: count }, (_, i) => `- { iframe: ${X}/, as: f${i + 1}${options} }`).join("\n      ");
const pools = (sizes) =>
  Object.entries(sizes)
    .map(([name, bytes]) => `- expect: { quota: ${bytes}, in: ${name} }`)
    .join("\n      ");

describe("the length of a request", () => {
  behaviour(
    "counts the URL, about:client, the implied Content-Type and the body",
    `
    steps:
      - open: ${T}/
      - ${post(2048)} }
      - expect: { quota: ${524288 - 2121} }
      - fetchLater: "${log}/visit#not-counted"
      - expect: { quota: ${524288 - 2121 - 37} }
      - { fetchLater: ${log}/visit, referrer: "" }
      - expect: { quota: ${524288 - 2121 - 37 - 25} }`,
  );

  it("counts a header that the request gains once it is queued", async () => {
    const patch = patchFile(`algorithms: (base) => ({
      queueDeferredFetch(ua, request, ...rest) {
        const record = base.queueDeferredFetch(ua, request, ...rest);
        request.headerList.append("Late", "1");
        return record;
      } })`);
    await passes(
      `
      invariants: false
      steps:
        - open: ${T}/
        - fetchLater: ${log}/visit
        - expect: { quota: ${524288 - 37 - 5} }`,
      patch,
    );
  });

  behaviour(
    "may equal what is available, in a tab and in a minimal frame",
    `
    steps:
      - open: ${T}/
      - ${post(65464)}, throws: QuotaExceededError }
      - ${post(65463)} }
      - { iframe: ${X}/, as: x }
      - ${post(8120, "x")}, throws: QuotaExceededError }
      - ${post(8119, "x")} }`,
  );
});

describe("the pools of a frame tree", () => {
  behaviour(
    "a top-level document alone has 512 KiB, and 64 KiB for an origin",
    `
    routes: { ${T}/off: { headers: { Permissions-Policy: "deferred-fetch=()" } } }
    steps:
      - open: ${T}/
      - expect: { quota: 524288 }
      - expect: { quota: 65536, origin: ${log} }
      - goto: ${T}/off
      - expect: { quota: 0 }`,
  );

  behaviour(
    "a same-origin frame shares its parent's pool, once it has loaded",
    `
    routes: { ${T}/child: { hold: true } }
    steps:
      - open: ${T}/
      - { iframe: /child, as: child }
      - expect: { quota: 458752 }
      - release: ${T}/child
      - ${post(2048, "child")} }
      ${pools({ tab: 522167, child: 522167 })}
      - expect: { quota: 63415, origin: ${log} }`,
  );

  behaviour(
    "a cross-origin frame has 8 KiB that cost its parent nothing",
    `
    steps:
      - open: ${T}/
      ${frames(1)}
      ${pools({ tab: 524288, f1: 8192 })}`,
  );

  behaviour(
    "the seventeenth frame has nothing, even after another is removed",
    `
    steps:
      - open: ${T}/
      ${frames(17)}
      ${pools({ tab: 524288, f1: 8192, f16: 8192, f17: 0 })}
      - remove: f1
      - { iframe: ${X}/, as: late }
      ${pools({ f17: 0, late: 8192 })}`,
  );

  behaviour(
    "a delegated frame takes 64 KiB until it is removed, and then its requests leave",
    `
    steps:
      - open: ${T}/
      ${frames(1, ", allow: deferred-fetch")}
      ${pools({ tab: 458752, f1: 65536 })}
      - ${post(10, "f1")} }
      - remove: f1
      - expect: { request: ${log}/visit, count: 1 }
      ${pools({ tab: 524288 })}`,
  );

  behaviour(
    "the ninth delegated frame falls back on the minimal quota",
    `
    steps:
      - open: ${T}/
      ${frames(9, ", allow: deferred-fetch")}
      ${pools({ tab: 0, f1: 65536, f8: 65536, f9: 8192 })}`,
  );

  behaviour(
    "turning the minimal quota off gives the top level all 640 KiB",
    `
    routes: { ${T}/: { headers: { Permissions-Policy: "deferred-fetch-minimal=()" } } }
    steps:
      - open: ${T}/
      ${frames(1)}
      ${pools({ tab: 655360, f1: 0 })}
      - { iframe: ${X}/, as: allowed, allow: deferred-fetch }
      ${pools({ tab: 589824, allowed: 65536 })}`,
  );

  behaviour(
    "only the top-level family hands out the minimal quota",
    `
    steps:
      - open: ${T}/
      - { iframe: ${T}/child, as: t }
      - { iframe: ${X}/, in: t, as: tx }
      - { iframe: ${X}/, as: x }
      - { iframe: ${Y}/, in: x, as: xy }
      - { iframe: ${T}/inner, in: x, as: xt }
      ${pools({ tab: 524288, tx: 8192, xy: 0, xt: 0 })}`,
  );

  behaviour(
    "a delegated frame can pass its quota on, if it has used none",
    `
    steps:
      - open: ${T}/
      ${frames(2, ", allow: deferred-fetch")}
      - { iframe: ${Y}/, in: f1, as: y1, allow: deferred-fetch }
      - ${post(1, "f2")} }
      - { iframe: ${Y}/, in: f2, as: y2, allow: deferred-fetch }
      - remove: f2
      ${pools({ tab: 458752, f1: 0, y1: 65536 })}
      - { iframe: ${X}/, as: used, allow: deferred-fetch }
      - ${post(1, "used")} }
      - { iframe: ${Y}/, in: used, as: y3, allow: deferred-fetch }
      ${pools({ y3: 0 })}`,
  );

  for (const [title, from, to, allow, frame, top] of [
    ["home shares the pool", X, T, "", 524288, 524288],
    ["between other sites keeps the minimal quota", X, Y, "", 8192, 524288],
    ["away from home wastes its reservation", T, X, "", 0, 458752],
    ["away from where it was allowed wastes its reservation", X, Y, "deferred-fetch", 0, 458752],
  ]) {
    behaviour(
      `a frame that redirects ${title}`,
      `
    routes: { ${from}/hop: { status: 302, headers: { Location: ${to}/end } } }
    steps:
      - open: ${T}/
      - { iframe: ${from}/hop, as: frame, allow: "${allow}" }
      ${pools({ frame, tab: top })}`,
    );
  }

  behaviour(
    "a full origin leaves the others their share, and an abort gives it back",
    `
    steps:
      - open: ${T}/
      - ${post(65463)}, as: big }
      - expect: { quota: 458752 }
      - expect: { quota: 0, origin: ${log} }
      - expect: { quota: 65536, origin: ${X} }
      - abort: big
      - expect: { quota: 524288 }`,
  );

  behaviour(
    "the standard's own tree leaves 384 KiB",
    `
    routes:
      ${X}/to-y: { status: 302, headers: { Location: ${Y}/ } }
      ${X}/to-top: { status: 302, headers: { Location: ${T}/back } }
    steps:
      - open: ${T}/
      - { iframe: ${T}/child, as: t }
      - { iframe: ${X}/, in: t }
      - iframe: ${X}/
      - { iframe: ${X}/, allow: deferred-fetch }
      - { iframe: ${X}/to-y, allow: deferred-fetch }
      - { iframe: ${X}/to-top, allow: deferred-fetch }
      - expect: { quota: 393216 }`,
  );

  behaviour(
    "a sandboxed frame reserves by its URL",
    `
    steps:
      - open: ${T}/
      - { iframe: ${X}/, as: x, sandbox: allow-scripts }
      - { iframe: ${T}/child, as: t, sandbox: allow-scripts }
      ${pools({ x: 8192, t: 0, tab: 458752 })}`,
  );

  behaviour(
    "a grant stays charged and usable through a navigation that commits nothing",
    `
    routes: { ${Y}/: { status: 204 } }
    steps:
      - open: ${T}/
      - { iframe: ${X}/, as: x, allow: deferred-fetch ${X} }
      - { navigate: ${Y}/, in: x, by: parent }
      ${pools({ tab: 458752, x: 65536 })}`,
  );

  behaviour(
    "the header narrows what allow delegates, and delegates nothing by itself",
    `
    routes: { ${T}/: { headers: { Permissions-Policy: 'deferred-fetch=(self "https://*.x.example")' } } }
    steps:
      - open: ${T}/
      - { iframe: https://a.x.example/, as: bare }
      - { iframe: https://a.x.example/, as: named, allow: deferred-fetch }
      - { iframe: ${Y}/, as: other, allow: "deferred-fetch *" }
      ${pools({ bare: 8192, named: 65536, other: 8192 })}`,
  );
});
