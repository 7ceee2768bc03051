import type { Url } from "../../../infra/url.ts";
import type { RouteResponse } from "../../../scenario/types.ts";
import { type DeclaredWorker, fetchStrategies, scriptOf } from "../../../service-workers/declared-script.ts";
import { registrationsOf } from "../../../service-workers/records.ts";
import type { Draw } from "../draw.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

function drawAnswer(draw: Draw, origin: string): Pick<DeclaredWorker, "status" | "headers" | "body"> {
  const { random, web } = draw;
  if (draw.uses("redirects", 0.3))
    return { status: random.pick([302, 307]), headers: { Location: web.url(origin) } };
  if (draw.uses("statuses", 0.3)) return { status: random.pick([204, 404, 500]) };
  return { headers: { "Content-Type": "text/html" }, body: "worker" };
}

function drawWorker(draw: Draw, origin: string): DeclaredWorker {
  const { random, web } = draw;
  const strategies = fetchStrategies.filter(
    (strategy) => strategy !== "never-answer" || draw.mix.has("holds"),
  );
  const fetch = random.chance(0.9) ? random.pick([...strategies, "pass-through" as const]) : undefined;
  return {
    ...(fetch && { fetch }),
    ...(fetch === "answer" && drawAnswer(draw, origin)),
    ...((fetch === "cache-first" || random.chance(0.1)) && {
      precache: [...new Set(random.several(1, 3, () => web.url(origin)))],
    }),
    ...(draw.uses("navigation-preload", 0.5) && { preload: true }),
    ...(random.chance(0.7) && { claim: true }),
    ...(draw.uses("worker-updates", 0.4) && { skipWaiting: true }),
  };
}

/** What a server gives for a service worker's script. */
export function drawWorkerScript(draw: Draw, origin: string): RouteResponse {
  const headers: Record<string, string> = { "Content-Type": "text/javascript" };
  if (draw.uses("caching", 0.3)) headers["Cache-Control"] = "max-age=60";
  if (draw.chance(0.2)) headers["Service-Worker-Allowed"] = "/";
  if (draw.uses("broken", 0.1)) return draw.random.pick([{ fail: true }, { status: 404 }, {}]);
  return {
    headers,
    body: scriptOf(drawWorker(draw, origin)),
    ...(draw.uses("holds", 0.1) && { hold: true }),
  };
}

function register(browser: RunningBrowser, draw: Draw): void {
  const { random, web } = draw;
  const document = browser.document(0.6);
  if (!document?.origin.isTrustworthy || !document.environment.isSecureContext) return;
  const { serialized } = document.origin;
  const scope = random.chance(0.25) ? new URL(web.url(serialized)).pathname : undefined;
  browser.actIn(document.environment, {
    verb: "register",
    url: serialized + random.lean(["/sw.js", "/other-sw.js", "/in/sw.js"]),
    ...(scope !== undefined && { scope }),
    ...(draw.uses("caching", 0.3) && { updateViaCache: random.pick(["all", "none"] as const) }),
  });
}

function change(verb: "update" | "unregister"): Move["play"] {
  return (browser, { random }) => {
    const client = browser.document(0.6)?.environment;
    if (!client?.isSecureContext) return;
    const scope: Url | undefined = random.any(
      registrationsOf(browser.ua, browser.ua.storageKey(client).key),
    )?.scopeUrl;
    if (scope) browser.actIn(client, { verb, url: scope.href });
  };
}

export const serviceWorkerMoves: readonly Move[] = [
  { feature: "service-workers", weight: 3, play: register },
  { feature: "worker-updates", weight: 2, play: change("update") },
  { feature: "worker-updates", weight: 1, play: change("unregister") },
];
