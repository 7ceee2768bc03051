import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { scratch } from "../../../support/scratch.ts";
import { uasim } from "../../../support/uasim.ts";

it.each([
  ["{}", "en-US,en 0 1,234.5"],
  ["{ timeZone: Asia/Tokyo, locale: de-DE }", "de-DE,de 9 1.234,5"],
])("gives Chromium the time zone and locale of the agent %s, and not the host's", async (agent, seen) => {
  vi.stubEnv("TZ", "America/Lima").stubEnv("LANGUAGE", "fr").stubEnv("LC_ALL", "fr_FR.UTF-8");
  onTestFinished(() => vi.unstubAllEnvs());
  const script = "[navigator.languages, new Date(0).getHours(), 1234.5.toLocaleString()].join(' ')";
  const steps = `[open: https://a.example/, { eval: "${script}", returns: "${seen}" }]`;
  const file = join(scratch({ "a.yaml": `agent: ${agent}\nsteps: ${steps}` }), "a.yaml");
  expect((await uasim("run", file)).status).toBe(0);
  const { stdout } = await uasim("compare", file, "--spec", "chromium", "--json");
  expect(JSON.parse(stdout).scenarios).toMatchObject([{ verdict: "agrees", differences: [] }]);
});
