import { referrerPolicies } from "../../../fetch/request.ts";
import { parseUrl } from "../../../infra/url.ts";
import type { Step } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import type { Move, Stage } from "../stage.ts";

/** Each allows scripts, as the steps in the frame stand for scripts. */
const sandboxes = [
  "allow-scripts",
  "allow-scripts allow-same-origin",
  "allow-scripts allow-popups",
  "allow-scripts allow-same-origin allow-top-navigation",
  "allow-scripts allow-popups allow-popups-to-escape-sandbox",
  "allow-scripts allow-top-navigation-by-user-activation",
];

function allowAttribute({ dice, web }: Draw, url: string): string {
  const own = /^https?:\/\/[^/]*/.exec(url)?.[0] ?? "'src'";
  const list = dice.lean(["", ` ${own}`, " *", " 'none'", " 'self'", ` ${web.origin()}`]);
  return dice.lean(["deferred-fetch", "deferred-fetch", "deferred-fetch-minimal"]) + list;
}

function iframe(stage: Stage, draw: Draw): void {
  const { dice, web } = draw;
  const parent = stage.document(0.5);
  if (parent === undefined) return;
  const url = web.documentUrl(parent.origin.serialized);
  const step: Step<"iframe"> = { verb: "iframe", url, as: stage.newName("frame") };
  if (draw.uses("allow", 0.6)) step.allow = allowAttribute(draw, url);
  if (draw.uses("sandbox", 0.35)) step.sandbox = dice.lean(sandboxes);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = dice.pick(referrerPolicies);
  stage.actIn(parent.environment, step);
}

/** Frames up to the last that can have a quota, and one past it. */
function crowd(stage: Stage, { dice, mix }: Draw): void {
  const parent = stage.document(0.9);
  if (parent === undefined || !mix.has("iframe") || stage.documents.length > 7) return;
  const { constants } = stage.ua;
  const isNormal = dice.chance(0.5);
  const room = isNormal
    ? (constants.deferredFetchTabQuota - constants.deferredFetchMinimalPool) /
      constants.deferredFetchNormalQuota
    : constants.deferredFetchMinimalPool / constants.deferredFetchMinimalQuota;
  for (
    let left = Math.min(dice.around(Math.floor(room) || 0), 40);
    left > 0 && parent.state === "active";
    left--
  ) {
    const step: Step<"iframe"> = { verb: "iframe", url: "https://b.example/", as: stage.newName("frame") };
    stage.actIn(parent.environment, isNormal ? { ...step, allow: "deferred-fetch" } : step);
  }
}

/** An origin that has fetched something is framed by another site, and fetches it again from that partition. */
function changePartition(stage: Stage, { dice, web }: Draw): void {
  const origin = stage.document()?.origin;
  const other = dice.any(web.origins.filter((top) => parseUrl(top)?.origin.site !== origin?.site));
  if (origin === undefined || origin.isOpaque || other === undefined || stage.tabs.length > 3) return;
  const [tab, frame] = [stage.newName("tab"), stage.newName("frame")];
  stage.act({ verb: "open", url: `${other}/`, as: tab });
  stage.act({ verb: "iframe", url: `${origin.serialized}/`, as: frame });
  const earlier = stage.session.steps.findLast((step) => step.verb === "fetch");
  if (earlier === undefined || !stage.documents.some(({ navigable }) => navigable.name === frame)) return;
  const { as: _as, settle: _settle, ...same } = earlier;
  stage.act({ ...same, in: frame });
}

function navigateFrame(stage: Stage, { dice, web }: Draw): void {
  const frame = stage.frame();
  if (frame === undefined) return;
  const url = web.documentUrl(frame.origin.serialized);
  stage.actIn(
    frame.environment,
    dice.chance(0.6) ? { verb: "navigate", url, by: "parent" } : { verb: "navigate", url },
  );
}

/** The user follows a link out of a frame, which a sandbox may forbid. */
function leaveFrame(stage: Stage, { dice, web }: Draw): void {
  const frame = stage.frame();
  if (frame === undefined || frame.navigable.tab.prerender !== null) return;
  const target = dice.pick(["_top", "_parent", stage.frame()?.navigable.name ?? "_blank"]);
  const url = web.documentUrl(frame.origin.serialized);
  const selector = stage.make(frame.environment, "link", { verb: "link", url, target });
  if (frame.state === "active") stage.act({ verb: "click", selector });
}

function remove(stage: Stage, { dice }: Draw): void {
  const element = stage.named("rules", "link");
  const name = element !== undefined && dice.chance(0.6) ? element : stage.frame()?.navigable.name;
  if (name !== undefined) stage.act({ verb: "remove", name });
}

function worker(stage: Stage, { web }: Draw): void {
  const owner = stage.client();
  if (owner) stage.make(owner, "worker", { verb: "worker", url: web.url(owner.origin.serialized) });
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
