import { referrerPolicies } from "../../../fetch/request.ts";
import { parseUrl } from "../../../infra/url.ts";
import type { Step } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

/** Each allows scripts, as the steps in the frame stand for scripts. */
const sandboxes = [
  "allow-scripts",
  "allow-scripts allow-same-origin",
  "allow-scripts allow-popups",
  "allow-scripts allow-same-origin allow-top-navigation",
  "allow-scripts allow-popups allow-popups-to-escape-sandbox",
  "allow-scripts allow-top-navigation-by-user-activation",
];

function allowAttribute({ random, web }: Draw, url: string): string {
  const own = /^https?:\/\/[^/]*/.exec(url)?.[0] ?? "'src'";
  const list = random.lean(["", ` ${own}`, " *", " 'none'", " 'self'", ` ${web.origin()}`]);
  return random.lean(["deferred-fetch", "deferred-fetch", "deferred-fetch-minimal"]) + list;
}

function iframe(browser: RunningBrowser, draw: Draw): void {
  const { random, web } = draw;
  const parent = browser.document(0.5);
  if (parent === undefined) return;
  const url = web.documentUrl(parent.origin.serialized);
  const step: Step<"iframe"> = { verb: "iframe", url, as: browser.newName("frame") };
  if (draw.uses("allow", 0.6)) step.allow = allowAttribute(draw, url);
  if (draw.uses("sandbox", 0.35)) step.sandbox = random.lean(sandboxes);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = random.pick(referrerPolicies);
  browser.actIn(parent.environment, step);
}

/** Frames up to the last that can have a quota, and one past it. */
function crowd(browser: RunningBrowser, { random, mix }: Draw): void {
  const parent = browser.document(0.9);
  if (parent === undefined || !mix.has("iframe") || browser.documents.length > 7) return;
  const { constants } = browser.ua;
  const isNormal = random.chance(0.5);
  const room = isNormal
    ? (constants.deferredFetchTabQuota - constants.deferredFetchMinimalPool) /
      constants.deferredFetchNormalQuota
    : constants.deferredFetchMinimalPool / constants.deferredFetchMinimalQuota;
  for (
    let left = Math.min(random.around(Math.floor(room) || 0), 40);
    left > 0 && parent.state === "active";
    left--
  ) {
    const step: Step<"iframe"> = { verb: "iframe", url: "https://b.example/", as: browser.newName("frame") };
    browser.actIn(parent.environment, isNormal ? { ...step, allow: "deferred-fetch" } : step);
  }
}

/** An origin that has fetched something is framed by another site, and fetches it again from that partition. */
function changePartition(browser: RunningBrowser, { random, web }: Draw): void {
  const origin = browser.document()?.origin;
  const other = random.any(web.origins.filter((top) => parseUrl(top)?.origin.site !== origin?.site));
  if (origin === undefined || origin.isOpaque || other === undefined || browser.tabs.length > 3) return;
  const [tab, frame] = [browser.newName("tab"), browser.newName("frame")];
  browser.act({ verb: "open", url: `${other}/`, as: tab });
  browser.act({ verb: "iframe", url: `${origin.serialized}/`, as: frame });
  const earlier = browser.session.steps.findLast((step) => step.verb === "fetch");
  if (earlier === undefined || !browser.documents.some(({ navigable }) => navigable.name === frame)) return;
  const { as: _as, settle: _settle, ...same } = earlier;
  browser.act({ ...same, in: frame });
}

function navigateFrame(browser: RunningBrowser, { random, web }: Draw): void {
  const frame = browser.frame();
  if (frame === undefined) return;
  const url = web.documentUrl(frame.origin.serialized);
  browser.actIn(
    frame.environment,
    random.chance(0.6) ? { verb: "navigate", url, by: "parent" } : { verb: "navigate", url },
  );
}

/** The user follows a link out of a frame, which a sandbox may forbid. */
function leaveFrame(browser: RunningBrowser, { random, web }: Draw): void {
  const frame = browser.frame();
  if (frame === undefined || frame.navigable.tab.prerender !== null) return;
  const target = random.pick(["_top", "_parent", browser.frame()?.navigable.name ?? "_blank"]);
  const url = web.documentUrl(frame.origin.serialized);
  const selector = browser.make(frame.environment, "link", { verb: "link", url, target });
  if (frame.state === "active") browser.act({ verb: "click", selector });
}

function remove(browser: RunningBrowser, { random }: Draw): void {
  const element = browser.named("rules", "link");
  const name = element !== undefined && random.chance(0.6) ? element : browser.frame()?.navigable.name;
  if (name !== undefined) browser.act({ verb: "remove", name });
}

function worker(browser: RunningBrowser, { web }: Draw): void {
  const owner = browser.client();
  if (owner) browser.make(owner, "worker", { verb: "worker", url: web.url(owner.origin.serialized) });
}

export const frameMoves: readonly Move[] = [
  { feature: "iframe", weight: 3, play: iframe },
  { feature: "crowds", weight: 1, play: crowd },
  { feature: "partitions", weight: 1, play: changePartition },
  { feature: "navigate-frame", weight: 3, play: navigateFrame },
  { feature: "sandbox", weight: 1, play: leaveFrame },
  { feature: "remove", weight: 2, play: remove },
  { feature: "worker", weight: 2, play: worker },
];
