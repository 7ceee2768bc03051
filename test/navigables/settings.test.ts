import { describe, expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

const held = "https://a.example/h: { hold: true }";
const noStore = "https://a.example/: { headers: { Cache-Control: no-store } }";
const head = (agent, ...routes) => `agent: { ${agent} }\nroutes: { ${routes.join(", ")} }`;

/** The reason why the tab's page does not come back after these steps, or null if it does. */
async function whyNotRestored(steps, agent, ...routes) {
  const { error, failures } = await play(
    `${steps}\nback: tab\nexpect: { document: tab, source: bfcache }`,
    head(agent, ...routes),
  );
  expect(error).toBeFalsy();
  return failures.length === 0 ? null : failures[0].message;
}

describe("the limits of the back/forward cache", () => {
  it.each([
    ["bfcacheLifetime: 1min", "wait: 0", [], "1 minutes"],
    ["bfcacheNoStoreLifetime: 1min", "wait: 0", [noStore], "1 minutes"],
    ["bfcacheLifetime: 1min, bfcacheNoStoreLifetime: 2min", "wait: 0", [noStore], "1 minutes"],
    ["bfcacheRequestLifetime: 1min", "sendBeacon: /h", [held], "took over 60 s"],
  ])("evict a page after a minute with %s", async (agent, first, routes, why) => {
    const after = (wait) => whyNotRestored(`${first}\nnavigate: /1\nwait: ${wait}`, agent, ...routes);
    expect(await after(59_999)).toBeNull();
    expect(await after(60_000)).toContain(why);
  });

  it("leave other pages alone when only no-store pages have a lifetime", async () => {
    expect(await whyNotRestored("navigate: /1\nwait: 1h", "bfcacheNoStoreLifetime: 1min")).toBeNull();
  });

  it("start a page's time afresh each time that it is left", async () => {
    const steps = "navigate: /1\nwait: 40s\nback: tab\nnavigate: /2\nwait: 40s";
    expect(await whyNotRestored(steps, "bfcacheLifetime: 1min")).toBeNull();
  });

  it("allow a cached page exactly as many bytes as the limit", async () => {
    const steps = "fetch: /h, keepalive: true\nnavigate: /1\nrelease: https://a.example/h";
    const route = "https://a.example/h: { hold: true, body: { bytes: 10 } }";
    expect(await whyNotRestored(steps, "bfcacheBufferLimit: 10", route)).toBeNull();
    expect(await whyNotRestored(steps, "bfcacheBufferLimit: 9", route)).toContain("more than 9 bytes");
  });

  it("keep no page with a page limit of 0, and do not count the page that comes back", async () => {
    expect(await whyNotRestored("navigate: /1", "bfcachePageLimit: 0")).toContain("0 pages");
    expect(await whyNotRestored("navigate: /1", "bfcachePageLimit: 1")).toBeNull();
  });
});

describe("with bfcacheNoStoreRules, a no-store page", () => {
  const agent = "bfcacheNoStoreRules: true";
  const setting = (cookie) => `https://a.example/1: { headers: { Set-Cookie: "${cookie}" } }`;

  it("is not restored once another response has changed one of its cookies", async () => {
    expect(await whyNotRestored("navigate: /1", agent, noStore, setting("a=1"))).toContain("the cookie a");
  });

  it.each(["a=1; Path=/elsewhere", "a=; Max-Age=0"])(
    "is restored after %s, which changes none",
    async (cookie) => {
      expect(await whyNotRestored("navigate: /1", agent, noStore, setting(cookie))).toBeNull();
    },
  );

  it("is not blamed for the cookies that its own response sets", async () => {
    const own = "https://a.example/: { headers: { Cache-Control: no-store, Set-Cookie: [a=1, a=2] } }";
    expect(await whyNotRestored("navigate: /1", agent, own)).toBeNull();
  });
});

describe("with historyLimit", () => {
  it("a cached page is destroyed when its entry is dropped", async () => {
    const steps = `navigate: /1
      navigate: /2
      expect: { document: tab, historyLength: 2 }`;
    const destroyed = async (agent) =>
      (await play(steps, head(agent))).trace.filter((line) => /evict/.test(line)).length;
    await holds(steps, head("historyLimit: 2"));
    expect([await destroyed("historyLimit: 2"), await destroyed("historyLimit: 3")]).toEqual([1, 0]);
  });
});

describe("with transientActivation", () => {
  it.each([
    [4999, '"?1"'],
    [5000, "null"],
  ])("a navigation %i ms after a press has Sec-Fetch-User: %s", async (wait, header) => {
    const steps = `link: /l, as: l
      press: l
      wait: ${wait}
      navigate: /1
      expect: { request: https://a.example/1, headers: { sec-fetch-user: ${header} } }`;
    await holds(steps, head("transientActivation: true"));
  });
});

describe("with sharedWindows", () => {
  it("a popup that is opened only for a download closes, and its opener is shown again", async () => {
    const file = "https://a.example/f: { headers: { Content-Disposition: attachment } }";
    const steps = `popup: /f
      expect: { document: tab, visibility: visible }
      popup: /1
      expect: { document: tab, visibility: hidden }`;
    await holds(steps, head("sharedWindows: true", file));
  });
});
