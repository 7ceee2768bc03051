import type { Scenario, Step, Verb } from "../../scenario/types.ts";
import { type BrowserRun, type Facts, NotObservable, type Observation, Stalled } from "../observation.ts";
import { expect } from "./expectations.ts";
import { plain } from "./page-steps.ts";
import { settle } from "./settle.ts";
import type { View } from "./view.ts";
import { within } from "./waiting.ts";

type Action<Own, V extends Verb> = (view: Own, step: Step<V>, index: number) => Promise<Facts | void> | void;

/** How a driver carries out each verb. A verb that it lacks is not observable. */
export type Actions<Own> = { [V in Verb]?: Action<Own, V> };

const onServer: Action<View, "release" | "push" | "offline" | "online"> = ({ web }, step) =>
  void web.perform(step);

const commonActions: Actions<View> = {
  worker: plain,
  register: plain,
  update: plain,
  unregister: plain,
  fetch: plain,
  fetchLater: plain,
  sendBeacon: plain,
  load: plain,
  link: plain,
  rules: plain,
  release: onServer,
  push: onServer,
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

/** Carries out a scenario's steps in a real browser, on the scenario's clock. */
export class Run<Own extends View> implements BrowserRun {
  readonly #view: Own;
  readonly #actions: Actions<Own>;
  readonly #steps: readonly Step[];
  readonly end: () => Promise<void>;
  #lastActed = 0;

  constructor(scenario: Scenario, view: Own, actions: Actions<Own>, end: () => Promise<void>) {
    this.#view = view;
    this.#actions = { ...commonActions, ...actions };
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
    this.#view.timetable.stepIndex = index;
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
    const action = this.#actions[step.verb] as Action<Own, Verb> | undefined;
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
    await this.#view.passTime(from, to);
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
