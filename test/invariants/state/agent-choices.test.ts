import { describe, expect, it } from "vitest";
import { holds } from "../../support/scenario.ts";

const challenge = "{ status: 401, headers: { WWW-Authenticate: Basic } }";
const head = `agent: { httpAuthentication: true, connectionsPerOrigin: 1 }
routes:
  https://a.example/held: { hold: true }
  https://a.example/prompt: ${challenge}
  https://a.example/away: { status: 302, headers: { Location: https://b.example/next } }
  https://b.example/login: [${challenge}, {}]`;

async function broken(steps, ...patches) {
  const { warnings } = await holds(steps, head, ...patches);
  return warnings.map(({ reason }) => reason).filter((reason) => reason !== "http-authentication");
}

describe("the invariants allow for the agent's settings", () => {
  it.each([
    ["a fetch that waits for a connection", "fetch: /held\nfetch: /next"],
    ["a navigation that waits for a connection", "fetch: /held\niframe: /next"],
    ["a fetch that waits at a login prompt", "fetch: /prompt"],
    ["a login that is sent across origins", 'load: "https://u:p@b.example/login"\nload: /away'],
  ])("and accept %s", async (_, steps) => {
    expect(await broken(steps)).toEqual([]);
  });

  it("but not for a fetch that waits when a connection is free", async () => {
    const algorithms = (base) => ({
      *httpNetworkFetch(ua, fetchParams, ...rest) {
        if (fetchParams.request.source === "fetch") yield fetchParams.controller.changed;
        return yield* base.httpNetworkFetch(ua, fetchParams, ...rest);
      },
    });
    expect(await broken("fetch: /next", { id: "stuck", summary: "", algorithms })).toEqual(["fetch-settles"]);
  });

  it("nor for a login that goes to an origin that never asked for one", async () => {
    const algorithms = () => ({
      appendAuthorizationHeader: (_, { headerList }) => headerList.append("Authorization", "Basic dTpw"),
    });
    const patch = { id: "leak", summary: "", algorithms };
    expect(await broken("load: /away", patch)).toContain("credentials-respected");
  });
});

describe("the invariants allow for the caches' settings", () => {
  const routes = `routes:
  https://a.example/held: { hold: true, headers: { Set-Cookie: a=2 } }
  https://a.example/slow: { holdAfter: 0, headers: { Cache-Control: max-age=60 } }
  https://a.example/: { headers: { Set-Cookie: a=1, Cache-Control: max-age=60 } }`;
  const warned = async (setting, steps, ...patches) =>
    (await holds(steps, `agent: { ${setting}: true }\n${routes}`, ...patches)).warnings.map(
      ({ reason }) => reason,
    );

  it.each([
    ["a navigation that waits for a lock", "cacheTransactions", "fetch: /held\niframe: /held"],
    [
      "the cookies of a request that has waited",
      "cacheTransactions",
      "fetch: /held\nfetch: /held\nrelease: https://a.example/held",
    ],
    ["a load that shares a body", "cacheTransactions", "load: /slow\nload: /slow"],
    ["an entry that serves a URL with credentials", "cacheTransactions", 'goto: "https://u:p@a.example/"'],
    ["a load that waits for another's response", "memoryCache", "load: /held\nload: /held"],
    ["a load that waits for another's body", "memoryCache", "load: /slow\nload: /slow"],
  ])("and accept %s", async (_, setting, steps) => {
    expect(await warned(setting, steps)).toEqual([]);
  });

  it("but not for a fetch that is stuck without having met a lock", async () => {
    const algorithms = (base) => ({
      *openCacheEntry(ua, hop, transaction) {
        if (hop.fetchParams.request.source === "fetch") yield hop.fetchParams.controller.changed;
        return yield* base.openCacheEntry(ua, hop, transaction);
      },
    });
    const patch = { id: "stuck", summary: "", algorithms };
    expect(await warned("cacheTransactions", "fetch: /next", patch)).toEqual(["fetch-settles"]);
  });
});
