import { expect, test } from "vitest";
import { builtInInvariants } from "../../src/invariants/index.ts";
import { play } from "../support/scenario.ts";
import deferred from "./mutants/deferred.ts";
import network from "./mutants/network.ts";
import requests from "./mutants/requests.ts";
import serviceWorkers from "./mutants/service-workers.ts";
import speculation from "./mutants/speculation.ts";
import termination from "./mutants/termination.ts";

const mutants = [...termination, ...deferred, ...requests, ...network, ...speculation, ...serviceWorkers];
const ids = builtInInvariants.map(({ id }) => id);

test("every invariant has a broken model to catch", () => {
  expect(new Set(mutants.map(({ id }) => id))).toEqual(new Set(ids));
});

test.each(mutants)("$id holds in the living model, and says $says in a broken one", async (mutant) => {
  const { id, says, patch, steps, head } = mutant;
  const living = await play(steps, head);
  expect(living.error?.message ?? living.failures).toEqual([]);
  expect(living.warnings.filter(({ reason }) => ids.includes(reason))).toEqual([]);
  const broken = await play(steps, head, patch);
  expect(broken.warnings.find(({ reason }) => reason === id)?.text ?? broken.error?.message).toContain(says);
});
