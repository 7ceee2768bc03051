import { urlOf } from "../../infra/url.ts";
import type { Model } from "../../model.ts";
import type { RouteSource } from "../../network/route-table.ts";
import { openPages } from "../../runner/pages.ts";
import type { Scenario, StartingState, Step } from "../../scenario/types.ts";
import { literalPattern } from "../../scenario/url-pattern.ts";
import { patternOf } from "../../session/expect/requests.ts";
import { BadStep } from "../../session/failure.ts";
import { needsPages } from "../../session/pages.ts";
import { Session } from "../../session/session.ts";
import { applyStartingState } from "../../session/starting-state.ts";
import { actionFor } from "./actions.ts";
import { assertionFor } from "./assertions.ts";
import { Cast, call } from "./cast.ts";
import { Inexpressible } from "./inexpressible.ts";
import { exportPatternBriefly } from "./patterns.ts";
import type { Stage } from "./stage.ts";
import { LONGEST_WAIT, type PlayableStep, TOO_LONG, type VisibleExpectation } from "./support.ts";

/** A real step takes up to about this long, where the model's takes no time. */
export const STEP_TIME = 1000;

export interface Line {
  /** The index of its step, or -1 for the starting state. */
  readonly step: number;
  readonly text: string;
  /** Whether it only waits for the browser to catch up, and neither acts nor asserts. */
  readonly isPause?: boolean;
}

export interface Translation {
  readonly lines: readonly Line[];
  readonly session: Session;
}

/** A test's script does these for the user, so a rehearsal has to run one. */
export function rehearsalNeedsPages(scenario: Scenario): boolean {
  return (
    needsPages(scenario) || scenario.steps.some(({ verb }) => /^(back|forward|reload|click)$/.test(verb))
  );
}

/** Plays a scenario in the model, and writes down each step as lines of a test. */
class Translator {
  readonly lines: Line[] = [];
  readonly #cast: Cast;
  #step = -1;
  /** When each `activateAfter` runs out, and the step that set it. */
  readonly #timers: { due: number; since: number }[] = [];
  /** For a scenario with no expectations, as a fuzz finding is: how many requests each URL was last said to have had. */
  readonly #counted: Map<string, number> | null;

  constructor(cast: Cast, { steps }: Scenario) {
    this.#cast = cast;
    this.#counted = steps.some(({ verb }) => verb === "expect") ? null : new Map();
  }

  #write(text: string, isPause = false): void {
    this.lines.push({ step: this.#step, text, isPause });
  }

  start({ cookies = [], storage = [] }: StartingState): void {
    const { session, stage } = this.#cast;
    const jar = cookies.map(({ url, set }) => ({ url: this.#cast.url(url), set: [set].flat() }));
    const areas = storage.map(({ origin, local = {} }) => ({
      origin: urlOf(origin).origin.serialized,
      local,
    }));
    for (const { url, set } of jar) this.#write(call("web.stores.setCookies", url, set));
    for (const { origin, local } of areas) this.#write(call("web.stores.setStorage", origin, local));
    applyStartingState(session.ua, {
      cookies: jar.map(({ url, set }) => ({ url: stage.url(url), set: set.map((line) => stage.text(line)) })),
      storage: areas.map(({ origin, local }) => ({ origin: stage.text(origin), local })),
    });
  }

  add(step: PlayableStep, index: number): void {
    const { session, stage } = this.#cast;
    this.#step = index;
    if (step.verb === "expect") this.#expect(step);
    else this.#act(step);
    if (stage.pause > 0) session.perform({ verb: "wait", duration: stage.pause });
    if (session.ua.now - stage.pause * (index + 1) > LONGEST_WAIT) throw new Inexpressible(TOO_LONG);
    if (this.#counted && step.settle !== false) this.#countRequests(this.#counted);
  }

  #expect(step: Step<"expect">): void {
    const { session, stage } = this.#cast;
    const isNear = ({ due, since }: { due: number; since: number }) =>
      due > session.ua.now && due - session.ua.now < (this.#step - since) * STEP_TIME;
    if (this.#timers.some(isNear))
      throw new Inexpressible('in real time, this would race with an "activateAfter"; make that longer');
    this.#write(assertionFor(this.#cast, step.that as VisibleExpectation));
    session.perform(stage.isRehearsal ? { verb: "wait", duration: 0 } : step);
  }

  #act(step: Exclude<PlayableStep, Step<"expect">>): void {
    const cast = this.#cast;
    const { session, stage } = cast;
    const served = session.traffic.served.length;
    const { played, write } = actionFor(cast, step);
    // Whatever a real step sets off is over before the next one begins.
    for (const one of stage.isRehearsal ? [played].flat() : [step])
      session.perform(stage.isRehearsal ? { ...one, settle: true } : one);
    this.#write(write());
    if (step.verb === "fetchLater" && step.activateAfter && !session.completion.threw)
      this.#timers.push({ due: session.ua.now + step.activateAfter, since: this.#step });
    for (const navigable of cast.navigables) {
      const url = cast.takeArrival(navigable);
      const restored = navigable.activeDocument.source === "bfcache" || undefined;
      if (url !== null) this.#write(call(`${cast.variable(navigable)}.arrives`, url, { restored }));
    }
    const { length } = session.traffic.served;
    const ownRequests = /^(open|iframe|goto|navigate)$/.test(step.verb) ? 1 : 0;
    if (length > served + ownRequests) this.#write(call("web.reached", length), true);
  }

  #countRequests(counted: Map<string, number>): void {
    const { session, stage } = this.#cast;
    const asked = [...session.traffic.deferred.values()]
      .filter(({ queued }) => !queued.activateAfter)
      .map(({ queued }) => queued.url);
    const urls = [...session.traffic.fetches.values()]
      .filter(({ started }) => started.source !== "navigation")
      .flatMap((story) => story.urls);
    const patterns = [...asked, ...urls].map((url) => literalPattern(stage.back(url.hrefWithoutFragment)));
    for (const url of new Set(patterns)) {
      const count = this.#cast.servedTo(patternOf(url)).length;
      if (counted.get(url) !== count)
        this.#write(call("web.expectRequest", exportPatternBriefly(url), { count }));
      counted.set(url, count);
    }
  }
}

function atStep(index: number, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Inexpressible || error instanceof BadStep)) throw error;
    throw new Inexpressible(error.message, index < 0 ? ["state"] : index);
  }
}

/** The body of a test that does as the scenario does, and asserts what the model gives on some stage. */
export function translate(scenario: Scenario, model: Model, stage: Stage, routes?: RouteSource): Translation {
  const { steps, state = {} } = scenario;
  const pages = (stage.isRehearsal ? rehearsalNeedsPages : needsPages)(scenario) ? openPages() : undefined;
  const session = new Session(scenario, model, { routes, pages });
  const cast = new Cast(session, stage, needsPages(scenario) || steps.some((step) => "target" in step));
  const translator = new Translator(cast, scenario);
  atStep(-1, () => translator.start(state));
  for (const [index, step] of steps.entries())
    atStep(index, () => translator.add(step as PlayableStep, index));
  atStep(steps.length - 1, () => cast.checkTabsCanClose());
  return { lines: translator.lines, session };
}
