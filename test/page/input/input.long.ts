import { expect, it } from "vitest";
import { runScenario } from "../../../src/index.ts";
import { cases, refusals } from "./cases.ts";

it.each(cases)("%s", async (_, scenario) => expect((await runScenario(scenario)).failures).toEqual([]));

it.each(refusals)("a step that no user could take fails with: %s", async (message, scenario) =>
  expect((await runScenario(scenario)).failures).toMatchObject([
    { step: 2, message: expect.stringContaining(message) },
  ]),
);
