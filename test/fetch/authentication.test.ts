import { describe, expect, it } from "vitest";
import { ByteStream, bodyFromStream } from "../../src/fetch/body.ts";
import { createRequest } from "../../src/fetch/request.ts";
import { urlOf } from "../../src/infra/url.ts";
import { inspect } from "../support/behaviour.ts";
import { holds } from "../support/scenario.ts";

const challenge = "{ status: 401, headers: { WWW-Authenticate: Basic, Set-Cookie: a=1 } }";
const on = (routes) => `agent: { httpAuthentication: true }\nroutes: { ${routes} }`;

describe("with httpAuthentication", () => {
  it("a URL's credentials are sent only once challenged, with the challenge's cookies", () =>
    holds(
      `goto: "https://u:p@a.example/d/1"
      expect: { request: https://a.example/d/1, count: 2, nth: 1, headers: { authorization: null } }
      expect: { request: https://a.example/d/1, headers: { authorization: Basic dTpw, cookie: a=1 } }`,
      on(`https://a.example/d/1: [${challenge}, {}]`),
    ));

  it("an entry covers its folder, for requests with credentials and no Authorization of their own", () =>
    holds(
      `load: "https://u:p@a.example/d/1"
      fetch: /d/e/below
      fetch: /beside
      fetch: /d/omit, credentials: omit
      fetch: /d/own, headers: { Authorization: own }
      expect: { request: https://a.example/d/e/below, headers: { authorization: Basic dTpw } }
      expect: { request: https://a.example/beside, headers: { authorization: null } }
      expect: { request: https://a.example/d/omit, headers: { authorization: null } }
      expect: { request: https://a.example/d/own, headers: { authorization: own } }`,
      on(`https://a.example/d/1: [${challenge}, {}]`),
    ));

  it("credentials that the server refuses are tried once, and not kept", () =>
    holds(
      `load: "https://u:p@a.example/d/1", as: image
      fetch: /d/2
      expect: { request: https://a.example/d/1, count: 2 }
      expect: { load: image, state: pending }
      expect: { request: https://a.example/d/2, headers: { authorization: null } }`,
      on(`https://a.example/d/1: ${challenge}`),
    ));

  it("a prompt stays until its fetch is aborted", () => {
    const prompts = (more) =>
      inspect(`${on(`https://a.example/1: ${challenge}`)}
steps: [open: https://a.example/, { fetch: /1, as: f }${more}]`).ua.loginPrompts.size;
    expect([prompts(""), prompts(", abort: f")]).toEqual([1, 0]);
  });

  it("a CORS request, one without credentials and an unknown scheme get the 401", () =>
    holds(
      `fetch: https://b.example/, credentials: include, as: cors
      fetch: /1, credentials: omit, as: omit
      fetch: /bearer, as: bearer
      expect: { fetch: cors, state: rejected }
      expect: { fetch: omit, status: 401 }
      expect: { fetch: bearer, status: 401 }`,
      on(`https://b.example/: ${challenge}, https://a.example/1: ${challenge},
        https://a.example/bearer: { status: 401, headers: { WWW-Authenticate: Bearer } }`),
    ));

  it("a challenge fails a request whose body came from a stream", () => {
    const { ua, events } = inspect(
      `${on(`https://a.example/1: ${challenge}`)}\nsteps: [open: https://a.example/]`,
    );
    const stream = new ByteStream();
    stream.close();
    const { environment } = ua.tabs[0].navigable.activeDocument;
    ua.fetch(
      createRequest(urlOf("https://a.example/1"), environment, {
        method: "POST",
        body: bodyFromStream(stream),
      }),
      {},
    );
    ua.runtime.settle();
    expect(events().filter(({ type }) => type === "fetch-failed")).toMatchObject([
      { reason: "stream-not-replayable" },
    ]);
  });
});
