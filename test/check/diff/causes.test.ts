import { createHash } from "node:crypto";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { keyIn } from "../../../src/check/campaign/search.ts";
import { cluesOf } from "../../../src/check/diff/clues.ts";
import { headerValueFor } from "../../../src/check/diff/header-values.ts";
import { partsOf } from "../../../src/check/diff/ids.ts";
import { Judge } from "../../../src/check/diff/judge.ts";
import { Models } from "../../../src/check/diff/models.ts";
import { createSearch } from "../../../src/check/diff/search.ts";
import { seededRandom } from "../../../src/check/generate/random.ts";
import { loadCodeIndex } from "../../../src/editing/code-index.ts";
import { PatchLoader } from "../../../src/runner/patches/loader.ts";
import { loadScenarioText } from "../../../src/scenario/load.ts";
import { ejected, patchFile } from "../../support/patches.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

const replacing = (code, more = "") => patchFile(`${more} algorithms: (base) => ({ ${code} })`);
const scenarioText = (steps, rest = "") => `${rest}\nsteps: [open: https://a.example/, ${steps}]`;
const modelsOf = async (head) =>
  new Models([], await new PatchLoader().loadAll([head]), await loadCodeIndex());

async function findingsOf(head, ...scenarios) {
  const folder = scratch(Object.fromEntries(scenarios.map((text, at) => [`in/${at}.yaml`, text])));
  const { stdout } = await uasim("diff", join(folder, "in"), "--head", head, "--out", folder, "--json");
  return JSON.parse(stdout).findings;
}

const causesOf = (findings) => findings.map(({ id, cause }) => [id, ...cause.edits.map(({ code }) => code)]);

describe("a finding's cause", () => {
  it("keeps apart what differs alike, survives shrinking, and leaves out a branch that played no part", async () => {
    const fetches = ["cache: reload, keepalive: true", "keepalive: true"].map((options) =>
      scenarioText(`{ fetch: /x, method: PUT, ${options} }`),
    );
    const head = replacing(`blockBadPort(ua, request) {
      if (request.keepalive) request.priority = "low";
      if (request.cacheMode === "reload") return refusal("proposal");
      if (request.cacheMode === "default" && request.method === "PUT") return refusal("proposal");
      return null;
    }`);
    expect(causesOf(await findingsOf(head, ...fetches))).toEqual([
      ["request", 'request.cacheMode === "reload"'],
      ["request-2", 'request.cacheMode === "default"', 'request.method === "PUT"'],
    ]);
  });

  it("is the one of several constants that matters", async () => {
    const head = patchFile("constants: { preflightDefaultMaxAge: 1, redirectLimit: 0 }");
    const routes = "routes: { https://a.example/x: { status: 302, headers: { Location: /y } } }";
    expect(causesOf(await findingsOf(head, scenarioText("fetch: /x", routes)))).toEqual([
      ["request", "redirectLimit"],
    ]);
  });

  it("names the check that only the base makes", async () => {
    const [{ cause }] = await findingsOf(
      replacing("corsCheck: () => null"),
      scenarioText("fetch: https://b.example/"),
    );
    expect(cause.reason).toMatchObject({ side: "base", code: "cors-origin-missing" });
  });

  it("is found though the branch is all that ends a loop of redirects", async () => {
    const head = await ejected(["checkRedirect"], [">= ua.constants.redirectLimit", "=== 2"]);
    const routes = "routes: { https://a.example/x: { status: 302, headers: { Location: /x } } }";
    const [{ cause }] = await findingsOf(head, scenarioText("fetch: /x", routes));
    expect(cause.edits).toMatchObject([{ step: "7" }]);
  });

  it("may be a second edit, which runs only after the sides have parted", async () => {
    const head = replacing(`blockBadPort: (ua, { method }) => (method === "PUT" ? refusal("proposal") : null),
      admitBeacon: () => false`);
    const findings = await findingsOf(
      head,
      scenarioText("{ fetch: /x, method: PUT }, { sendBeacon: /y, body: a }"),
    );
    expect(findings.map(({ id }) => id)).toEqual(["request", "return-value"]);
  });
});

describe("going on from a finding", () => {
  async function followUps(head, text) {
    const search = await createSearch({ base: [], head: [head] }, 1);
    const judge = new Judge(await modelsOf(head));
    const [first] = judge.hitsOf(judge.compare(loadScenarioText(text)[0].scenario));
    const hits = search.followUp(first, [first.id], {}, () => {});
    expect(hits.map(({ id }) => keyIn(id))).not.toContain(keyIn(first.id));
    return hits.map(({ id }) => partsOf(id));
  }

  const remembering = (clearing = "") =>
    replacing(`${clearing} *httpNetworkFetch(ua, params, ...rest) {
      if (ua.stores.token) params.request.headerList.append("Token", ua.stores.token);
      const response = yield* base.httpNetworkFetch(ua, params, ...rest);
      ua.stores.token ??= response.headerList.get("set-token");
      return response;
    }`);
  const visit = scenarioText("fetch: /x", "routes: { https://a.example/: { headers: { Set-Token: a } } }");
  const circumstances = (found) => found.map(({ circumstance }) => circumstance).filter(Boolean);

  it("finds state that outlasts clearing, or crosses sites", async () => {
    expect(circumstances(await followUps(remembering(), visit))).toEqual([
      expect.stringMatching(/Clear-Site-Data.*without credentials/),
      expect.stringContaining("another top-level site"),
    ]);
  });

  it("does not say so of state that is cleared, or of a header that needs no state", async () => {
    const cleared = remembering("clearCookiesForOrigin(ua) { ua.stores.token = null; },");
    expect(circumstances(await followUps(cleared, visit))).toEqual([
      expect.stringContaining("top-level site"),
    ]);
    const stateless = replacing('defaultAcceptValue: () => "a/b"');
    expect(circumstances(await followUps(stateless, scenarioText("load: /x")))).toEqual([]);
  });

  it("finds a check that the new path gets past", async () => {
    const head = replacing(`blockRequest(ua, request) {
      if (request.cacheMode !== "reload") return base.blockRequest(ua, request);
      request.method = "POST";
      return null;
    }`);
    const found = await followUps(head, scenarioText("{ fetch: /x, cache: reload }"));
    expect(found.map(({ reason }) => reason)).toContain("base csp");
  });
});

describe("what a change feeds the generator", () => {
  const feedOf = async (head) => cluesOf(await modelsOf(head), await loadCodeIndex()).feed;

  it("has the headers that it reads, with their members, and the fields that it compares", async () => {
    const { headers, choices } = await feedOf(
      replacing(`corsCheck(ua, request, response) {
        const value = ua.getStructuredFieldValue("Some-Policy", "dictionary", response.headerList);
        if (value?.has("level") && request.keepalive) request.headerList.append("Sent-Only", "1");
        return request.credentialsMode === "omit" ? null : base.corsCheck(ua, request, response);
      }`),
    );
    expect([...headers]).toEqual([["Some-Policy", { type: "dictionary", members: ["level", "omit"] }]]);
    expect(choices).toEqual([[["keepalive", true]], [["credentials", "omit"]]]);
  });

  it("has new keys of rules, new values of enumerations, and samples", async () => {
    const rules = await ejected(["parseSpeculationRule"], ['"target_hint",', '"target_hint", "some_key",']);
    expect([...(await feedOf(rules)).rules.keys()]).toEqual(["some_key"]);
    const feed = await feedOf(
      patchFile(
        'adds: { enumerations: { RequestCache: ["new"] } }, samples: { headers: { A: { values: ["1"] } }, words: [7] }',
      ),
    );
    expect([feed.choices, feed.headers.get("A").values, feed.words]).toEqual([
      [[["cache", "new"]]],
      ["1"],
      [7],
    ]);
  });

  it("has digests that are right for the body, and some that are wrong", () => {
    const makings = { random: seededRandom(1), words: [], numbers: [] };
    const values = Array.from({ length: 50 }, () =>
      headerValueFor({ members: ["sha-256"] }, makings, "hello"),
    );
    const right = values.filter(
      (value) => value === `sha-256=:${createHash("sha256").update("hello").digest("base64")}:`,
    );
    expect([right.length > 15, right.length < 45]).toEqual([true, true]);
  });

  it.each([
    ["header: {}", 'unknown key, "header"; did you mean "headers"?'],
    ['headers: { "a b": {} }', "not a header's name"],
    ['headers: { A: { type: "map" } }', 'needs "item", "list" or "dictionary" for "type"'],
    ["rules: { a: true }", 'needs a list of JSON values for "a"'],
  ])("refuses the samples %s", async (samples, message) => {
    await expect(modelsOf(patchFile(`samples: { ${samples} }`))).rejects.toThrow(message);
  });
});
