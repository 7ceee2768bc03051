import type { Scenario, Step, Verb } from "../../../scenario/types.ts";
import { type BrowserRun, type Facts, NotObservable, type Observation, Stalled } from "../../observation.ts";
import { expect } from "./expectations.ts";
import { input } from "./keyboard.ts";
import * as page from "./page-steps.ts";
import { dwell, point } from "./pointer.ts";
import { within } from "./realms.ts";
import { settle } from "./settle.ts";
import * as user from "./user-steps.ts";
import type { BrowserView } from "./view.ts";

type Action<V extends Verb> = (
  view: BrowserView,
  step: Step<V>,
  index: number,
) => Promise<Facts | void> | void;

const onServer: Action<"release" | "offline" | "online"> = ({ web }, step) => void web.perform(step);

const actions: { [V in Verb]?: Action<V> } = {
  open: user.open,
  goto: user.goto,
  click: point,
  hover: point,
  press: point,
  fill: input,
  select: input,
  check: input,
  key: input,
  back: user.traverse,
  forward: user.traverse,
  reload: user.reload,
  close: user.close,
  hide: user.setVisibility,
  show: user.setVisibility,
  evict: user.evict,
  crash: user.crash,
  iframe: page.iframe,
  navigate: page.navigate,
  popup: page.popup,
  worker: page.plain,
  fetch: page.plain,
  fetchLater: page.plain,
  sendBeacon: page.plain,
  load: page.plain,
  link: page.plain,
  rules: page.plain,
  remove: page.byName,
  abort: page.byName,
  eval: page.script,
  name: page.name,
  release: onServer,
  offline: onServer,
  online: onServer,
  expect,
};

/** A scenario can crash a page, or the whole browser. */
async function unlessRefused<Value>(work: Promise<Value>): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (!/^(Protocol|TargetClose|ConnectionClosed)Error$/.test((error as Error).name)) throw error;
    throw new Stalled(`the browser refused: ${(error as Error).message}`);
  }
}

export class ChromiumRun implements BrowserRun {
  readonly #view: BrowserView;
  readonly #steps: readonly Step[];
  readonly end: () => Promise<void>;
  #lastActed = 0;

  constructor(scenario: Scenario, view: BrowserView, end: () => Promise<void>) {
    this.#view = view;
    this.#steps = scenario.steps;
    this.end = end;
  }

  get isLate(): boolean {
    return this.#view.timetable.isLate;
  }

  get idleTime(): number {
    return this.#view.timetable.idleTime;
  }

  async perform(index: number): Promise<Facts> {
    const step = this.#steps[index] as Step;
    if (this.#steps[index - 1]?.settle === false) await unlessRefused(this.#view.look());
    const facts = await unlessRefused(step.verb === "wait" ? this.#wait(index) : this.#act(step, index));
    if (step.verb !== "expect") this.#lastActed = performance.now();
    return facts ?? {};
  }

  async observe(): Promise<Observation> {
    const view = this.#view;
    await unlessRefused(settle(view, this.#lastActed));
    view.timetable.checkAlarms((name) => view.ownerOf(name) !== undefined);
    return {
      requests: view.web.requests,
      facts: view.facts(),
      unread: view.unread(),
    };
  }

  async #act(step: Step, index: number): Promise<Facts | void> {
    const action = actions[step.verb] as Action<Verb> | undefined;
    if (action === undefined) throw new NotObservable(`a real browser cannot be told to "${step.verb}"`);
    return within(40_000, Promise.resolve(action(this.#view, step, index)), () => {
      throw new Stalled("the browser did not answer");
    });
  }

  /** Lets each delayed response go at its time, with the browser at rest in between. */
  async #serveUntil(time: number): Promise<void> {
    const { web } = this.#view;
    while (web.nextDue <= time) {
      web.advanceTo(web.nextDue);
      await settle(this.#view, performance.now());
    }
    web.advanceTo(time);
  }

  async #wait(index: number): Promise<void> {
    const { timetable, web } = this.#view;
    timetable.requireBearable(index);
    const [start, from, to] = [performance.now(), web.now, timetable.timeAfter(index)];
    await dwell(this.#view, from, to);
    for (const { name, time, realTime } of timetable.takeAlarms(to)) {
      if (this.#view.ownerOf(name) === undefined) continue;
      await this.#serveUntil(time);
      await timetable.sleep(realTime + 20 - performance.now());
      await settle(this.#view, performance.now());
    }
    for (
      let rest = timetable.realWait(index);
      rest > 0;
      rest = start + timetable.realWait(index) - performance.now()
    ) {
      await timetable.sleep(Math.min(rest, 20));
      await this.#serveUntil(Math.min(to, from + performance.now() - start));
    }
    await this.#serveUntil(to);
  }
}
