import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { nameIn } from "../../../src/check/campaign/search.ts";
import { createSearch } from "../../../src/check/diff/search.ts";
import { shrink } from "../../../src/check/shrink/shrink.ts";
import { livingAlgorithms } from "../../../src/model.ts";
import { writeScenario } from "../../../src/scenario/write.ts";
import { ejected, patchFile } from "../../support/patches.ts";
import { passes, run } from "../../support/scenario.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

/** The first finding among some generated cases, shrunk. Cases from 300 on are steered, and have races and schedules. */
async function firstFinding(head, cases, from = 0) {
  const search = await createSearch({ base: [], head: [head] }, 1);
  for (let index = from; index < from + cases; index++) {
    await search.prepare([index]);
    const [hit] = search.judge({ index, seed: index, tally: {}, onGrowth: undefined }).hits;
    if (hit === undefined) continue;
    const smallest = shrink(hit.scenario, (scenario) => search.reproduce(scenario, hit.id)?.scenario ?? null);
    return search.finish(search.reproduce(smallest, hit.id));
  }
  return null;
}

async function expectRegressionTest(yaml, head) {
  await passes(yaml);
  expect(await run(yaml, head)).toMatchObject({ failures: [expect.anything()] });
}

describe("the search", () => {
  it.each([
    ["a built-in patch", () => "timing-on-abort"],
    ["a constant", () => patchFile("constants: { deferredFetchOriginQuota: 65_537 }")],
    ["a port that only the patch names", () => ejected(["blockBadPort"], ["10080,", "10080, 9123,"])],
    [
      "a header that only the patch names",
      () => ejected(["isForbiddenRequestHeader"], ['"via",', '"via", "x-novel",']),
    ],
    [
      "an option that only the patch has",
      () =>
        patchFile(
          'adds: { requestOptions: { shout: "boolean" } }, algorithms: (base) => ({ applyRequestOptions(ua, request, init) { base.applyRequestOptions(ua, request, init); if (init.shout) request.method = "POST"; } })',
        ),
    ],
    ["state that shows only later", () => "clear-prefetch-drops-prerenders"],
  ])("finds a short regression test for %s", async (_, patch) => {
    const head = await patch();
    const { scenario } = await firstFinding(head, 3000);
    expect(scenario.steps.length).toBeLessThanOrEqual(8);
    await expectRegressionTest(writeScenario(scenario), head);
  });

  it("finds a change to credentials, in cases that have no cookies of their own", async () => {
    const head = await ejected(
      ["includesCredentials"],
      ["return includeCredentials;", 'return request.method !== "PUT" && includeCredentials;'],
    );
    const { id, scenario } = await firstFinding(head, 100, 300);
    expect(nameIn(id)).toBe("header-cookie");
    await expectRegressionTest(writeScenario(scenario), head);
  });

  it("finds what only a script can reach", async () => {
    const head = await ejected(["blobFetch"], ["= 206", "= 200"]);
    const { scenario } = await firstFinding(head, 800, 400);
    expect(scenario.steps.map(({ verb }) => verb)).toEqual(["open", "eval"]);
    await expectRegressionTest(writeScenario(scenario), head);
  });

  it("counts as edited only the ejected algorithm that was", async () => {
    const head = await ejected(Object.keys(livingAlgorithms), ["10080,", "10080, 9123,"]);
    const file = join(scratch({ "a.yaml": "steps: [open: https://a.example/]" }), "a.yaml");
    const { stdout, stderr } = await uasim("diff", file, "--head", head);
    expect(stdout).toMatch(/^The patched code ran: blockBadPort 1 time$/m);
    expect(stderr).toBe("");
  });

  it("finds nothing in an unedited eject of every algorithm", async () => {
    expect(await firstFinding(await ejected(Object.keys(livingAlgorithms)), 150, 250)).toBeNull();
  });

  it("finds nothing in a yield before and after every algorithm that runs in parallel", async () => {
    const names = Object.keys(livingAlgorithms).filter(
      (name) => livingAlgorithms[name].constructor.name === "GeneratorFunction",
    );
    const pausing = (name) =>
      `*${name}(...args) { yield; const result = yield* base.${name}(...args); yield; return result; }`;
    expect(
      await firstFinding(patchFile(`algorithms: (base) => ({ ${names.map(pausing)} })`), 200, 300),
    ).toBeNull();
  });

  it("finds nothing in changes to numbering, the log and private fields", async () => {
    const patch = patchFile(`algorithms: (base) => ({
      fetch(ua, request, callbacks) {
        request.serial = ua.nextId();
        ua.emit({ type: "call", algorithm: "fetch" });
        ua.warn("proposal", "");
        return base.fetch(ua, request, callbacks);
      },
      blockBadPort: (ua, request) => base.blockBadPort(ua, request) && refusal("proposal"),
    })`);
    expect(await firstFinding(patch, 150, 250)).toBeNull();
  });
});

/** `uasim diff` on a scenario whose steps are written one to a line. */
async function diffOn(steps, rest, head, ...flags) {
  const lines = ["open: https://a.example/", ...steps.split("\n")].map((line) => `- { ${line.trim()} }`);
  const folder = scratch({ "a.yaml": `steps:\n${lines.join("\n")}\n${rest}` });
  return uasim("diff", join(folder, "a.yaml"), "--head", head, "--out", join(folder, "out"), ...flags);
}

const replacing = (code) => patchFile(`algorithms: (base) => ({ ${code} })`);
const route = (response) => `routes: { https://a.example/x: { ${response} } }`;

describe("uasim diff on given scenarios", () => {
  it("does not call the base the living model where a scenario names a browser", async () => {
    const folder = scratch({ "a.yaml": "{ spec: chromium, steps: [open: https://a.example/] }" });
    const { stdout } = await uasim("diff", join(folder, "a.yaml"), "--head", "living", "--out", folder);
    expect(stdout).toContain("between each scenario's own spec and the living model");
  });

  it.each([
    [
      "request",
      "fetch: /x",
      "",
      'blockBadPort: (ua, { source }) => source === "fetch" ? refusal("proposal") : null',
    ],
    ["request", "fetch: /x, method: patch", "", "normalizeMethod: (ua, method) => method.toUpperCase()"],
    ["header-accept", "load: /x", "", 'defaultAcceptValue: () => "a/b"'],
    ["request-outcome", "fetch: /x\nclose: tab", route("hold: true"), "cancelFetchesOfGroup: () => false"],
    [
      "request-time",
      "fetchLater: /x, activateAfter: 5\nwait: 9",
      "",
      "queueDeferredFetch: (ua, request, _, onActivated) => base.queueDeferredFetch(ua, request, 0.5, onActivated)",
    ],
    [
      "schedule",
      "fetchLater: /x\nfetchLater: /y\nclose: tab",
      "",
      "processDeferredFetches: (ua, group) => group.deferredRecords.toReversed().forEach((record) => ua.processDeferredFetch(record))",
    ],
    ["exception", "fetchLater: /x", "", "isFetchLaterExposed: () => false"],
    [
      "exception-attribute",
      "fetchLater: /x, method: POST, body: { bytes: 70000 }",
      "",
      "totalRequestLength: (ua, { body }) => (body?.length ?? 0) * 9",
    ],
    ["return-value", "sendBeacon: /x, body: a", "", "admitBeacon: () => false"],
    ["fetch-result", "fetch: https://b.example/", "", "corsCheck: () => null"],
    [
      "response-header",
      "fetch: /x",
      route("headers: { Set-Cookie: a=1 }"),
      "isForbiddenResponseHeaderName: () => false",
    ],
    ["callbacks", "bareFetch: /x", "", "consumeResponseBody() {}"],
    [
      "load",
      "load: /x",
      "",
      "fetchElementResource: (ua, client, load, done) => base.fetchElementResource(ua, client, load, (result) => done({ ...result, ok: !result.ok }))",
    ],
    [
      "timing",
      "fetch: /x",
      "",
      "markResourceTiming: (ua, id, global, entry) => base.markResourceTiming(ua, id, global, { ...entry, responseStatus: 0 })",
    ],
    ["quota", "wait: 1", "", "baseDeferredFetchQuota: () => 1"],
    ["document", "hide: tab", "", "updateVisibilityState() {}"],
    ["cookies", "fetch: /x", route("headers: { Set-Cookie: a=1 }"), "storeResponseCookies() {}"],
    [
      "storage",
      "fetch: /x",
      `state: { storage: [{ origin: https://a.example, local: { a: b } }] }\n${route(`headers: { Clear-Site-Data: '"storage"' }`)}`,
      "clearDomAccessibleStorageForOrigin() {}",
    ],
    [
      "storage",
      "goto: https://a.example/x",
      route("headers: { Accept-CH: DPR }"),
      "noteAcceptedClientHints() {}",
    ],
    [
      "cache",
      "fetch: /x",
      `state: { cache: [{ url: https://a.example/y }] }\n${route(`headers: { Clear-Site-Data: '"cache"' }`)}`,
      "clearNetworkCache() {}",
    ],
    [
      "console",
      `eval: "addEventListener('pagehide', () => console.log('bye'))"\nclose: tab`,
      "",
      "unloadDocument() {}",
    ],
  ])("sees a difference in %s, and writes its regression test", async (id, steps, rest, code) => {
    const head = replacing(code);
    const { status, stdout } = await diffOn(steps, rest, head, "--json");
    const finding = JSON.parse(stdout).findings.find((found) => found.id === id);
    expect(finding, stdout).toMatchObject({ isScheduleOnly: id === "schedule" });
    expect(status).toBe(1);
    await expectRegressionTest(readFileSync(finding.file, "utf8"), head);
  });

  it("shows the sides next to each other, with the invariants that they break", async () => {
    const { stdout } = await diffOn(
      "goto: https://a.example/page\nwait: 1s\nload: https://b.example/",
      "",
      "referrer-2016",
    );
    expect(stdout).toMatch(/3 steps/);
    expect(stdout).toMatch(
      /after step 2 +base +head\n +referer of GET https:\/\/b\.example\/ +https:\/\/a\.example\/ +https:\/\/a\.example\/\w+/,
    );
    expect(stdout).toMatch(/invariants broken +none +referrer-default/);
  });

  it("labels what the base also does under another schedule", async () => {
    const late = replacing(
      '*mainFetch(ua, params, recursive) { if (params.request.urlList[0].href.endsWith("x")) { ua.runtime.soon("late", "start", () => params.controller.changed.fire()); yield params.controller.changed; } return yield* base.mainFetch(ua, params, recursive); }',
    );
    const { stdout } = await diffOn("fetch: /x, settle: false\nfetch: /y", "", late);
    expect(stdout).toMatch(
      /✗ schedule: .*\n.*\n +cause: [^]*\n +The base also does this under another schedule/,
    );
  });

  it("says how often the patch ran, and warns if it never did", async () => {
    const same = replacing("corsCheck: base.corsCheck");
    const ran = await diffOn("fetch: https://b.example/", "", same);
    expect(ran).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/corsCheck 1 time\nNo difference/),
    });
    expect(await diffOn("fetch: /x", "", same)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("corsCheck never ran"),
    });
  });

  it("finds a change to a lifetime, which shows only after a wait", async () => {
    const patch = 'export default { id: "p", summary: "", constants: { preflightDefaultMaxAge: 60 } }';
    const head = join(scratch({ "p.js": patch }), "p.js");
    const { status } = await uasim("diff", "--head", head, "--runs", "600", "--bail", "--out", scratch());
    expect(status).toBe(1);
  });

  it("ends its search at once when the head never settles", async () => {
    const endless = replacing(
      `httpNetworkFetch(ua, ...rest) {
        const again = () => ua.runtime.soon("patch", "again", again);
        again();
        return base.httpNetworkFetch(ua, ...rest);
      }`,
    );
    const { stdout } = await uasim(
      "diff",
      "--head",
      endless,
      "--case-timeout",
      "4min",
      "--out",
      scratch(),
      "--json",
    );
    const { findings, runs } = JSON.parse(stdout);
    expect(findings.map(({ id }) => id)).toContain("never-settles");
    expect(runs).toBeLessThan(20);
  });

  it("keeps users' text inert in a comment for a pull request", async () => {
    const { stdout } = await diffOn(
      "load: /x",
      "",
      replacing('defaultAcceptValue: () => "a|<b>@someone"'),
      "--format",
      "markdown",
    );
    expect(stdout).toContain("| ` a\\|<b>@someone ` |");
    expect(stdout).toMatch(/^## uasim diff\n[^]*```yaml\nsteps:/);
  });

  it("refuses a scenario that run refuses, and a patch that throws", async () => {
    expect(await diffOn("close: nobody", "", "referrer-2016")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("a.yaml:3"),
    });
    const thrower = replacing("corsCheck() { for (;;); }");
    expect(await diffOn("fetch: https://b.example/", "", thrower)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("mine.ts:5"),
    });
  });
});
