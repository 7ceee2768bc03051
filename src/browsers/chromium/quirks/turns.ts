import type { Agent } from "../../../agent/agent.ts";
import { Signal, type Steps } from "../../../agent/threads.ts";

/** For what is slow in Chromium but takes no time on the scenario's clock: other work gets so many turns first. */
export function afterTurns(ua: Agent, turns: number, actor: string, run: () => void): void {
  ua.runtime.soon(actor, "delay", turns > 1 ? () => afterTurns(ua, turns - 1, actor, run) : run);
}

export function* waitTurns(ua: Agent, turns: number, actor: string): Steps {
  const passed = new Signal();
  afterTurns(ua, turns, actor, () => passed.fire());
  yield passed;
}
