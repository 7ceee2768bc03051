import { describe, expect, it } from "vitest";
import { play } from "../../support/scenario.ts";

const denying = (sent, pattern, more = "") =>
  play(`fetch: "${sent}", mode: no-cors\n${more}expect: { request: "${pattern}", count: 0 }`);
const A = "https://a.example";

describe("a count of 0", () => {
  it("fails for a request that a wildcard in the middle matches", async () => {
    const { failures } = await denying("/v2/hit", `${A}/*/hit`);
    expect(failures).toMatchObject([{ message: expect.stringContaining("expected 0, but found 1") }]);
  });

  it.each([
    ["https://b.example/hit", "https://b.example", "an origin alone"],
    ["/x?id=1&t=2", `${A}/x?t=2`, "a query must match as a whole"],
    ["/x?id=1&t=2", `${A}/x?id`, "a query must match as a whole"],
    ["/x?id=1&t=2", `${A}/*?id=1`, "a query must match as a whole"],
    ["/x?id=1&t=2", `${A}/x?t=2&id=1`, "in another order"],
    ["/hits/", `${A}/hits`, "by a slash"],
    ["/x?q=a+b", `${A}/x?q=a%20b`, "escaped"],
    ["/x?a%5B%5D=1", `${A}/x?a[]=1`, "escaped"],
    ["/users/7/cart", `${A}/users/:id/cart`, "only * is a wildcard"],
  ])("after %s is refused for %s, with a way to write each reading", async (sent, pattern, cause) => {
    const { ok, error } = await denying(sent, pattern);
    expect([ok, error.place.line, error.reason]).toEqual([false, 4, expect.stringContaining(cause)]);
    const [, wide, narrow] = /write "(.*)" to include it, or "(.*)" for/.exec(error.reason);
    expect((await denying(sent, wide)).failures).toHaveLength(1);
    expect(await denying(sent, narrow)).toMatchObject({ ok: true, warnings: [] });
  });

  it.each([
    ["/collect", `${A}/colect*`, `${A}/collect*`],
    ["/Collect", `${A}/collect`, `${A}/Collect`],
    ["/v1/collect", `${A}/v1`, `${A}/v1/*`],
    ["/v1/collect", `${A}/collect`, `${A}/v1/collect`],
    ["/collect?id=1", `${A}?id=1`, `${A}/*?id=1`],
    ["/collect", `${A}/collect/*`, `${A}/collect`],
    ["/collect", `${A}/*/collect`, `${A}/**/collect`],
    ["https://b.example/x", "http://b.example/*", "https://b.example/*"],
    ["https://b.example:8443/x", "https://b.example/*", "https://b.example:8443/*"],
    ["https://b.example/x", "https://*.b.example/*", "https://b.example/*"],
    ["https://px.b.example/x", "https://b.example/*", "https://*.b.example/*"],
    ["https://tracker.example/x", "https://trakcer.example", "https://tracker.example/*"],
  ])("after %s warns that %s may mean %s", async (sent, pattern, meant) => {
    const text = expect.stringContaining(`did you mean "${meant}"?`);
    expect(await denying(sent, pattern)).toMatchObject({
      ok: true,
      warnings: [{ step: 3, reason: "near-miss", text }],
    });
  });

  it.each([
    ["/x", "https://b.example"],
    ["/a", `${A}/b`],
    ["/pixel1", `${A}/pixel2`],
    ["/unload", `${A}/load`],
    ["/x?id=12", `${A}/x?id=1`],
    ["/x?id=1", `${A}/x?id=1&t=2`],
    ["/apple", `${A}/app.*`],
  ])("after %s passes quietly for %s", async (sent, pattern) =>
    expect(await denying(sent, pattern)).toMatchObject({ ok: true, warnings: [] }),
  );

  it.each(["https://*.b.example", "*://px.b.example"])(
    "is refused for %s, which is an origin alone too",
    async (pattern) => {
      const { error } = await denying("https://px.b.example/x", pattern);
      expect(error.reason).toContain(`write "${pattern}/*" to include it, or "${pattern}/" for`);
      expect((await denying("https://px.b.example/x", `${pattern}/`)).ok).toBe(true);
    },
  );

  it("means what it says when the browser meets that URL, before or after", async () => {
    const steps = `fetch: /x?id=1&t=2\nexpect: { request: ${A}/x?id=1, count: 0 }`;
    for (const all of [`fetchLater: /x?id=1\n${steps}`, `${steps}\nfetch: /x?id=1`])
      expect(await play(all)).toMatchObject({ ok: true, warnings: [] });
  });

  it("only warns of a part of a query that the scenario spells out elsewhere", async () =>
    expect(await denying("/x?id=1&t=2", `${A}/x?id=1`, "link: /x?id=1\n")).toMatchObject({
      ok: true,
      warnings: [{ reason: "ambiguous-url" }],
    }));

  it("tells two spellings apart when another expectation looks for the other", async () =>
    expect(await denying("/hits/", `${A}/hits`, `expect: { request: ${A}/hits/ }\n`)).toMatchObject({
      ok: true,
      warnings: [],
    }));

  it("looks only at requests with its method", async () =>
    expect(await play(`fetch: /x\nexpect: { request: ${A}, method: POST, count: 0 }`)).toMatchObject({
      ok: true,
      warnings: [],
    }));

  it.each([
    ["fetch: https://b.example/x", "blocked: https://b.example, count: 0"],
    ["fetch: /x", `timing: ${A}, count: 0`],
    ["rules: { prefetch: [{ urls: [/p/1] }] }", "prefetch: /p/*, state: none"],
    ["fetch: /x", `cache: ${A}/*, stored: false`],
    ["fetch: /x", "cookies: https://*.a.example/, count: 0"],
  ])("and its like are refused after %s for %s", async (step, expectation) =>
    expect((await play(`${step}\nexpect: { ${expectation} }`)).error.reason).toMatch(/ambiguous|no wildcard/),
  );
});
