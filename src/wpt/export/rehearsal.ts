import type { Model } from "../../model.ts";
import type { Route, Scenario } from "../../scenario/types.ts";
import { Inexpressible } from "./inexpressible.ts";
import { originsIn, type Placement, placements, roomyPlacement } from "./origins.ts";
import { type Line, STEP_TIME, type Translation, translate } from "./script.ts";
import { WptStage } from "./stage.ts";

// A test differs from its scenario: it has other URLs, fewer sites, no user and no races, and its steps take time. So
// the model plays it as WPT's server would have it, and it is exported only if it then asserts just the same.

/** A scenario's own run, and its routes with their marks. */
export interface Production {
  readonly scenario: Scenario;
  readonly model: Model;
  readonly routes: readonly Route[];
  readonly own: Translation;
}

export interface Rehearsed {
  readonly placement: Placement;
  readonly lines: readonly Line[];
}

const readsTheClock =
  /\b(setTimeout|setInterval|requestIdleCallback|Date|performance|timeout|refresh|activateAfter)\b/i;

function firstDifference(own: readonly Line[], played: readonly Line[]): Line | undefined {
  const [a, b] = [own, played].map((lines) => lines.filter(({ isPause }) => !isPause)) as [Line[], Line[]];
  return a.find(({ text }, index) => text !== b[index]?.text) ?? b[a.length];
}

function likelyCause({ steps }: Scenario, upTo: number): string {
  const earlier = steps.slice(0, upTo + 1);
  if (earlier.some(({ settle }) => settle === false))
    return 'a test cannot race its steps, as "settle: false" does';
  const byUser = earlier.find(({ verb }) => /^(goto|back|forward|reload|click)$/.test(verb));
  const urls = "a test's URLs are longer, have ports, and all share one path";
  return byUser ? `a script must stand in for the user's "${byUser.verb}", and ${urls}` : urls;
}

function rehearse(
  { scenario, model, routes, own }: Production,
  placement: Placement,
  pause = 0,
): readonly Line[] {
  const stage = new WptStage(placement, pause);
  const { lines } = translate(scenario, model, stage, stage.routes(routes));
  const [stray] = stage.strays;
  if (stray !== undefined)
    throw new Inexpressible(
      `a page asks for ${stage.back(stray)} by a URL that the test cannot move to WPT's server; write it out, in full or from the root`,
    );
  const differing = firstDifference(own.lines, lines);
  if (differing === undefined) return lines;
  const why =
    pause > 0 ? "in real time it would race with a page's timer" : likelyCause(scenario, differing.step);
  throw new Inexpressible(
    `it would come out otherwise in a test: ${why}`,
    differing.step < 0 ? ["state"] : differing.step,
  );
}

function usesTimers({ scenario: { steps }, routes }: Production): boolean {
  const scripts = steps.flatMap((step) => (step.verb === "eval" ? step.script : []));
  return readsTheClock.test(JSON.stringify([scripts, routes]));
}

/** WPT has only two sites, so some of a scenario's may have to share one. Throws `Inexpressible`. */
export function findPlacement(production: Production): Rehearsed {
  const { own, routes } = production;
  const asked = own.session.traffic.served.map(({ request }) => request.url.origin.serialized);
  const origins = originsIn(JSON.stringify([own.lines, routes, asked]));
  const roomy = roomyPlacement(origins);
  // What fails with sites to spare is not for want of them.
  if (roomy) rehearse(production, roomy);
  if (roomy && usesTimers(production)) rehearse(production, roomy, STEP_TIME);
  for (const placement of placements(origins)) {
    try {
      return { placement, lines: rehearse(production, placement) };
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
    }
  }
  throw new Inexpressible("its result depends on more sites, hosts or ports than WPT has");
}
