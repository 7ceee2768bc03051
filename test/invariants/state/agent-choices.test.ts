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
