import { describe, it } from "vitest";
import { holds } from "../support/scenario.ts";

const [A, B] = ["https://a.example", "https://b.example"];
const ASKS = "Accept-CH: Sec-CH-UA-Arch";
const has = (url, more = "") => `expect: { request: ${url}, headers: { sec-ch-ua-arch: '"x86"' }${more} }`;
const lacks = (url, more = "") => `expect: { request: ${url}, headers: { sec-ch-ua-arch: null }${more} }`;
const page = (headers = "", more = "") => `routes: { ${A}/: { headers: { ${ASKS}, ${headers} } }, ${more} }`;

describe("a hint that a page has asked for", () => {
  it("goes with its own origin's requests and later navigations", () =>
    holds(
      `${lacks(`${A}/`)}\nfetch: /1\n${has(`${A}/1`)}\nload: ${B}/2\n${lacks(`${B}/2`)}
      goto: ${B}/\nload: ${A}/3\n${lacks(`${A}/3`)}\ngoto: ${A}/4\n${has(`${A}/4`)}`,
      page(),
    ));

  it("goes to another origin that Permissions-Policy names, but not in a preflight", () =>
    holds(
      `load: ${B}/1\n${has(`${B}/1`)}\nfetch: ${B}/2, method: PUT\n${lacks(`${B}/2`)}\nfetch: /3\n${lacks(`${A}/3`)}`,
      page(`Permissions-Policy: 'ch-ua-arch=("${B}")'`),
    ));

  it("goes to a frame that is allowed it", () =>
    holds(
      `iframe: ${B}/1\n${lacks(`${B}/1`)}\niframe: ${B}/2, allow: ch-ua-arch, as: f\n${has(`${B}/2`)}
      fetch: /3, in: f\n${has(`${B}/3`)}`,
      page(),
    ));

  it("is dropped for good at a redirect to another origin", () =>
    holds(
      `load: ${B}/r\n${lacks(`${A}/back`)}`,
      page("", `${B}/r: { status: 302, headers: { Location: ${A}/back } }`),
    ));

  it("in its markup holds for that page alone", () =>
    holds(
      `load: ${B}/1\n${has(`${B}/1`)}\nnavigate: /2\n${lacks(`${A}/2`)}`,
      `routes: { ${A}/: { body: '<meta http-equiv=Delegate-CH content="sec-ch-ua-arch ${B}">' } }`,
    ));
});

describe("Critical-CH", () => {
  const critical = `{ headers: { ${ASKS}, Critical-CH: Sec-CH-UA-Arch } }`;

  it("starts a first visit again from its first URL, and no later visit", () =>
    holds(
      `navigate: /r\nexpect: { request: ${A}/r, count: 2 }\n${has(`${B}/`, ", count: 2")}
      reload: tab\n${has(`${B}/`, ", count: 3")}`,
      `routes: { ${A}/r: { status: 302, headers: { Location: ${B}/ } }, ${B}/: ${critical} }`,
    ));

  it.each([
    ["in a frame", `iframe: ${B}/`, critical],
    ["for a hint that Accept-CH lacks", `goto: ${B}/`, `{ headers: { ${ASKS}, Critical-CH: DPR } }`],
    ["for an unknown hint", `goto: ${B}/`, "{ headers: { Accept-CH: X, Critical-CH: X } }"],
  ])("does nothing %s", (_, step, response) =>
    holds(`${step}\nexpect: { request: ${B}/, count: 1 }`, `routes: { ${B}/: ${response} }`),
  );

  it("restarts once for an origin, whatever it asks for next", () =>
    holds(
      `goto: ${B}/\nexpect: { request: ${B}/, count: 2 }`,
      `routes: { ${B}/: [${critical}, { headers: { Accept-CH: DPR, Critical-CH: DPR } }] }`,
    ));
});
