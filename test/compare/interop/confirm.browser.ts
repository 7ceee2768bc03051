import { afterAll, describe, expect, it } from "vitest";
import { profiles } from "../../../src/browsers/index.ts";
import { Confirmer } from "../../../src/compare/interop/confirm.ts";
import { Parties } from "../../../src/compare/interop/parties.ts";
import { groupsIn, scenarioOf, tabledDepartures } from "./fixtures.ts";

const options = { tries: 3, longestWait: 30_000 };
const departures = await tabledDepartures();
const sample = departures.filter((_, index) => process.env.UASIM_ALL_DEPARTURES || index % 4 === 0);

describe.each(profiles)("a real $name", async (profile) => {
  // A quirk that the browser does not have changes nothing in the table's scenarios.
  const mistaken = {
    ...profile,
    quirks: [
      ...profile.quirks,
      {
        id: "mistaken",
        algorithms: (base) => ({
          corsCheck: (ua, request, response) =>
            request.urlList[0].href.endsWith("/closed") ? null : base.corsCheck(ua, request, response),
        }),
      },
    ],
  };
  const confirmer = await Confirmer.open(mistaken, options);
  afterAll(() => confirmer.close());
  const witnessOf = (group) => group.browsers.find(({ browser }) => browser === profile.id).witness;

  it.each(sample.map(({ source, group }) => [source.name, group]))(
    "confirms the table's row: %s",
    async (_, group) => {
      expect(await confirmer.confirm(witnessOf(group))).toMatchObject({ verdict: "confirmed", why: null });
    },
  );

  it("refutes a quirk that it does not have", async () => {
    const scenario = scenarioOf("steps: [open: https://a.example/, fetch: https://b.example/closed]");
    const group = groupsIn(new Parties([mistaken]), scenario).find(
      ({ browsers }) => browsers[0].quirks[0]?.id === "mistaken",
    );
    expect(await confirmer.confirm(witnessOf(group))).toMatchObject({ verdict: "refuted" });
  });

  it("confirms nothing that it cannot show", async () => {
    const scenario = scenarioOf(
      "steps: [open: https://a.example/, expect: { cache: https://a.example/1, stored: false }]",
    );
    expect(await confirmer.confirm(scenario)).toMatchObject({ verdict: "not observable" });
  });
});
