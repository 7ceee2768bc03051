import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Clock } from "../../src/agent/clock.ts";
import { Log } from "../../src/agent/log.ts";
import { Runtime } from "../../src/agent/runtime.ts";
import { randomScheduler, replayScheduler } from "../../src/agent/scheduler.ts";
import { Signal } from "../../src/agent/threads.ts";

function setUp(scheduler = null, jobLimit = 1000) {
  const runtime = new Runtime(new Log(1000), scheduler, jobLimit);
  const ran = [];
  const owner = { label: "tab", eventLoop: runtime.newEventLoop(), activity: "running", parkedTasks: [] };
  const note = (name) => () => ran.push(name);
  return { runtime, ran, owner, note };
}

/** Two tasks of one source, a task of another, and two steps in parallel. */
function race(scheduler, extraYield = false) {
  const { runtime, ran, owner, note } = setUp(scheduler);
  runtime.queueTask(owner, "networking", note("net1"));
  runtime.queueTask(owner, "networking", note("net2"));
  runtime.queueTask(owner, "timer", note("timer"));
  for (const name of ["a", "b"]) {
    const steps = function* () {
      if (extraYield) yield;
      ran.push(name);
    };
    runtime.inParallel(name, "work", steps());
  }
  runtime.settle();
  return { order: ran.join(" "), schedule: runtime.departures };
}

const seeds = Array.from({ length: 600 }, (_, seed) => seed);

describe("scheduling", () => {
  test("the default order is oldest first", () => {
    expect(race(null)).toEqual({ order: "net1 net2 timer a b", schedule: [] });
  });

  test("random schedules reach all 5!/2 orders that keep a task source in order, and no other", () => {
    const orders = new Set(seeds.map((seed) => race(randomScheduler(seed)).order));
    expect(orders.size).toBe(60);
    expect([...orders].filter((order) => order.indexOf("net1") > order.indexOf("net2"))).toEqual([]);
  });

  test("a schedule replays its run, even after a yield is added", () => {
    for (const seed of seeds.slice(0, 100)) {
      const { order, schedule } = race(randomScheduler(seed));
      expect(race(replayScheduler(schedule))).toEqual({ order, schedule });
      expect(race(replayScheduler(schedule), true).order).toBe(order);
    }
  });

  test("a choice of the agent's is recorded and replayed", () => {
    const first = setUp(randomScheduler(3)).runtime;
    const chosen = seeds.slice(0, 20).map(() => first.choose("tab", "may", 3));
    const second = setUp(replayScheduler(first.departures)).runtime;
    expect(new Set(chosen).size).toBe(3);
    expect(chosen.map(() => second.choose("tab", "may", 3))).toEqual(chosen);
  });

  test("the deferred fetch task source goes first under any schedule", () => {
    for (const seed of seeds.slice(0, 20)) {
      const { runtime, ran, owner, note } = setUp(randomScheduler(seed));
      runtime.queueTask(owner, "timer", note("timer"));
      runtime.queueTask(owner, "deferred-fetch", note("deferred"));
      runtime.settle();
      expect(ran).toEqual(["deferred", "timer"]);
    }
  });
});

describe("tasks", () => {
  test("wait in order while their owner is frozen, and vanish when it is gone", () => {
    const { runtime, ran, owner, note } = setUp();
    owner.activity = "frozen";
    for (const name of ["one", "two"]) runtime.queueTask(owner, "timer", note(name));
    runtime.settle();
    expect(ran).toEqual([]);
    runtime.thaw(owner);
    runtime.settle();
    runtime.queueTask(owner, "timer", note("three"));
    owner.activity = "gone";
    runtime.settle();
    expect(ran).toEqual(["one", "two"]);
  });

  test("do not run during a synchronous wait, though the clock and parallel steps do", () => {
    const { runtime, ran, owner, note } = setUp();
    const signal = new Signal();
    const steps = function* () {
      yield signal;
      ran.push("woken");
    };
    runtime.queueTask(owner, "timer", note("task"));
    runtime.inParallel("a", "work", steps());
    runtime.startTimer(50, () => signal.fire());
    expect(runtime.blockUntil(() => ran.length > 0)).toBe(true);
    expect(runtime.blockUntil(() => false)).toBe(false);
    runtime.settle();
    expect([ran, runtime.clock.now]).toEqual([["woken", "task"], 50]);
  });

  test("that never stop end the scenario with a message", () => {
    const { runtime } = setUp(null, 10);
    const again = () => runtime.soon("a", "work", again);
    again();
    expect(() => runtime.settle()).toThrow("more than 10 tasks");
  });
});

test("timers fire by due time, then in the order of starting, unless they were canceled", () => {
  const timers = fc.array(fc.record({ delay: fc.nat(20), isCanceled: fc.boolean() }), { size: "medium" });
  const property = fc.property(timers, (wanted) => {
    const clock = new Clock();
    const fired = [];
    for (const timer of wanted) {
      const started = clock.start(timer.delay, () => fired.push(wanted.indexOf(timer)));
      if (timer.isCanceled) started.fire = null;
    }
    clock.now = 20;
    clock.fireDueTimers();
    const live = wanted.filter(({ isCanceled }) => !isCanceled);
    expect(fired).toEqual(live.sort((a, b) => a.delay - b.delay).map((timer) => wanted.indexOf(timer)));
  });
  fc.assert(property, { seed: 1 });
});
