import { describe, expect, it } from "vitest";
import { authorizationFor, parseChallenges } from "../../src/fetch/challenges.ts";
import { HeaderList } from "../../src/infra/header-list.ts";
import { urlOf } from "../../src/infra/url.ts";
import { holds, play } from "../support/scenario.ts";

const A = "https://a.example";
const guard = (realm, accepted = "Basic dTpw") =>
  `[{ when: { authorization: ${accepted} } }, { status: 401, body: no, headers: { WWW-Authenticate: '${realm}' } }]`;
const routes = `routes: { "${A}/in/*": ${guard('Basic realm="r"')}, "${A}/also/*": ${guard('Basic realm="r"')} }`;
const challengesIn = (text) => parseChallenges(HeaderList.from([["WWW-Authenticate", text]]));

describe("a login prompt", () => {
  it("asks again after a wrong password, and the right one serves every request of its realm", async () => {
    const { warnings } = await holds(
      `fetch: /in/1, method: POST, body: a, as: first
      fetch: /in/2, as: second
      expect: { loginPrompt: "${A}/in/*", count: 2, realm: r }
      login: u, password: wrong
      expect: { fetch: first, state: pending }
      login: u, password: p
      expect: { request: ${A}/in/1, count: 3, body: a }
      expect: { fetch: first, status: 200, url: ${A}/in/1 }
      expect: { fetch: second, status: 200 }
      fetch: /in/3
      expect: { request: ${A}/in/3, count: 1 }
      fetch: /also/1, as: elsewhere
      expect: { request: ${A}/also/1, count: 2 }
      expect: { fetch: elsewhere, status: 200 }`,
      routes,
    );
    expect(warnings).toEqual([]);
  });

  it("that is canceled gives the page the 401", () =>
    holds("fetch: /in/1, as: f\ncancelLogin: tab\nexpect: { fetch: f, status: 401, body: no }", routes));

  it("is canceled at once, with a warning, if no step attends to prompts", () =>
    holds(
      "fetch: /in/1, as: f\nexpect: { fetch: f, status: 401 }\nexpect: { warning: http-authentication }",
      routes,
    ));

  it.each([[[]], [["chromium"]]])("of a tab's navigation leads to the page, under %j", (spec) =>
    holds(
      `goto: ${A}/in/1\nlogin: u, password: p
      expect: { request: ${A}/in/1, count: 2, headers: { authorization: Basic dTpw } }
      expect: { document: tab, url: ${A}/in/1, source: network }
      expect: { loginPrompt: "*", count: 0 }`,
      routes,
      ...spec,
    ),
  );

  it("is not shown for a cross-site image", () =>
    holds(`goto: https://b.example/\nload: ${A}/in/1\nexpect: { loginPrompt: "*", count: 0 }`, routes));

  it("must be there for a login step to pass", async () => {
    expect((await play("login: u")).failures).toMatchObject([
      { message: expect.stringContaining("tab shows no login prompt") },
    ]);
  });
});

describe("Digest", () => {
  it("is preferred to Basic, and counts the uses of its nonce", () =>
    holds(
      `fetch: /1\nlogin: u, password: p\nfetch: /2
      expect: { request: ${A}/2, count: 1, headers: { authorization: { matches: '^Digest .*uri="/2".*nc=00000002' } } }`,
      `routes: { "${A}/*": ${guard('Basic realm=r, Digest realm=r, nonce=n, qop="auth-int,auth"', "{ contains: Digest }")}, ${A}/: {} }`,
    ));

  it("gives the response of RFC 2069's example, as its erratum corrects it", () => {
    const [challenge] = challengesIn(
      'Digest realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"',
    );
    const entry = { username: "Mufasa", password: "CircleOfLife", challenge, uses: 0 };
    expect(authorizationFor(entry, "GET", urlOf(`${A}/dir/index.html`))).toContain(
      'response="1949323746fe6a43ef61f9606e7febea"',
    );
  });
});

it("challenges are told apart from their parameters", () => {
  const found = challengesIn('Negotiate, Bearer realm = "a, b", error=x, BASIC realm="\\"c\\""');
  expect(found.map(({ scheme, realm }) => [scheme, realm])).toEqual([
    ["negotiate", ""],
    ["bearer", "a, b"],
    ["basic", '"c"'],
  ]);
});
