import type { AgentChoices, Scenario, StartingState } from "../../scenario/types.ts";
import type { Draw } from "./draw.ts";
import { cacheControls } from "./responses/storage.ts";

const choices: readonly AgentChoices[] = [
  { thirdPartyCookies: false },
  { thirdPartyCookies: false },
  { bfcache: false },
  { prerender: false },
  { anonymizingProxy: true },
  { preflightMaxAge: 1000 },
  { prefetchLifetime: 1000 },
  { immediatePrefetchLimit: 1, immediatePrerenderLimit: 1 },
  { patientPrefetchLimit: 1, patientPrerenderLimit: 1 },
  { patientPrefetchLimit: 0 },
];

function startingState({ random, web }: Draw): StartingState {
  const secure = web.origins.filter((origin) => origin.startsWith("https:"));
  const set = () => random.pick(["s=1", "s=1; SameSite=None; Secure", "t=1; SameSite=Strict"]);
  const headers = () => ({ "Cache-Control": random.lean(cacheControls), ETag: '"1"' });
  return {
    cookies: random.several(1, 2, () => ({ url: `${random.pick(secure)}/`, set: set() })),
    storage: [{ origin: web.origin(), local: { a: "1" } }],
    cache: random.several(1, 2, () => ({ url: web.plainUrl(), headers: headers() })),
  };
}

/** What a case has before its first step. */
export function drawSetting(draw: Draw): Pick<Scenario, "agent" | "state"> {
  const { random, mix } = draw;
  const setting: Pick<Scenario, "agent" | "state"> = {};
  if (mix.has("agent-choices"))
    setting.agent = Object.assign({}, ...random.several(1, 3, () => random.pick(choices)));
  if (mix.has("logins")) setting.agent = { ...setting.agent, httpAuthentication: true };
  if (mix.has("few-connections"))
    setting.agent = { ...setting.agent, connectionsPerOrigin: random.lean([1, 2]) };
  if (mix.has("starting-state")) setting.state = startingState(draw);
  return setting;
}
