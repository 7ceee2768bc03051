import { expect, it } from "vitest";
import { holds } from "../support/scenario.ts";

const route = (response) => `routes: { https://a.example/x: ${response} }`;
const fetch = "fetch: /x, as: x";
const release = "release: https://a.example/x";

it("answers an empty 200 in HTML where there is no route", async () => {
  const { requests } = await holds(`${fetch}
    expect: { fetch: x, status: 200, body: "", headers: { content-type: text/html } }`);
  expect(requests.at(-1)).toMatchObject({ route: null, status: 200, outcome: "completed" });
});

it("sends a list as several lines, leaves out a null, and echoes only what the request has", () =>
  holds(
    `${fetch}, headers: { X-In: hello }
    expect: { fetch: x, headers: { x-many: "1, 2", content-type: null, x-out: hello, x-none: null, x-name: Zoë 日本 } }`,
    route(
      "{ headers: { X-Many: [1, 2], Content-Type: null, X-Name: Zoë 日本 }, echo: { X-Out: X-In, X-None: X-Missing } }",
    ),
  ));

it("needs both its delay and a release when it has both", () =>
  holds(
    `${fetch}
    ${release}
    wait: 99
    expect: { fetch: x, state: pending }
    wait: 1
    expect: { fetch: x, state: fulfilled }
    ${fetch}
    wait: 1h
    expect: { fetch: x, state: pending }
    ${release}
    expect: { fetch: x, state: fulfilled }`,
    route("{ hold: true, delay: 100 }"),
  ));

it("does not remember a release for later requests", () =>
  holds(`${release}\n${fetch}\nexpect: { fetch: x, state: pending }`, route("{ hold: true }")));

it("holds the rest of a body, and then sends all of it", () =>
  holds(
    `${fetch}
    expect: { fetch: x, status: 200, state: pending }
    expect: { request: https://a.example/x, outcome: pending }
    ${release}
    expect: { fetch: x, body: abcdef }`,
    route("{ body: abcdef, holdAfter: 2 }"),
  ));

it("breaks a body part-way, which counts as completed", () =>
  holds(
    `${fetch}
    expect: { fetch: x, status: 200, state: rejected, error: TypeError, reason: body-broken }
    expect: { request: https://a.example/x, outcome: completed }`,
    route("{ body: abcdef, failAfter: 2 }"),
  ));

it("sends no body for HEAD", () =>
  holds(`${fetch}, method: HEAD\nexpect: { fetch: x, body: "" }`, route("{ body: abc }")));

it("never sees an upload that is aborted, which so takes no turn", async () => {
  const { requests } = await holds(
    `${fetch}
    abort: x
    ${fetch}
    wait: 1s
    expect: { fetch: x, body: first }`,
    route("[{ uploadDelay: 50, body: first }, { body: second }]"),
  );
  expect(requests.slice(1)).toMatchObject([{ time: 50 }]);
});

it("sends early hints before the response", () =>
  holds(
    `bareFetch: /x, as: x, mode: navigate, destination: document, callbacks: [earlyHints, response]
    expect: { fetch: x, callbacks: [earlyHints, earlyHints, response] }`,
    route("{ earlyHints: [{ Link: </a> }, { Link: </b> }] }"),
  ));

it.each(["offline", "quit"])("is hung up on at %s", (verb) =>
  holds(
    `${fetch}, keepalive: true
    ${verb}: true
    expect: { request: https://a.example/x, outcome: canceled }
    expect: { fetch: x, ${verb === "quit" ? "state: pending" : "reason: offline"} }`,
    route("{ hold: true }"),
  ),
);
