import type { Draw } from "../draw.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

const DAY = 86_400_000;

/** Up to the next thing that is due, or to about when something that is stored runs out. */
function wait({ ua, act }: RunningBrowser, { random }: Draw): void {
  const { settings, constants, runtime } = ua;
  const untilDue = runtime.clock.nextDue - ua.now;
  const lifetimes = [
    1000,
    60_000,
    constants.preflightDefaultMaxAge * 1000,
    settings.prefetchLifetime,
    settings.preflightMaxAge,
    400 * DAY,
  ];
  const aim = Number.isFinite(untilDue) && random.chance(0.6) ? untilDue : random.lean(lifetimes);
  act({ verb: "wait", duration: random.around(Math.min(Math.ceil(aim) || 0, 400 * DAY)) });
}

function release({ servers: { held }, act }: RunningBrowser, { random }: Draw): void {
  if (held.length === 0) return;
  const [url = ""] = held.splice(random.between(0, held.length - 1), 1);
  act({ verb: "release", url });
}

export const worldMoves: readonly Move[] = [
  { feature: "wait", weight: 3, play: wait },
  { feature: "delays", weight: 2, play: wait },
  { feature: "holds", weight: 3, play: release },
  {
    feature: "offline",
    weight: 2,
    play({ ua, act }, { random }) {
      if (!ua.online || random.chance(0.4)) act({ verb: ua.online ? "offline" : "online" });
    },
  },
  {
    feature: "quit",
    weight: 1,
    play({ session, act }) {
      if (session.steps.length > 12) act({ verb: "quit" });
    },
  },
];
