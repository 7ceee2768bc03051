import { type AnyStateMachine, createMachine } from "xstate";

/** An xstate machine, with its transitions laid out as a table: an actor is a thousand times slower. */
export interface LifeCycle<State extends string = string, Trigger extends string = string> {
  readonly name: string;
  readonly spec: string;
  readonly machine: AnyStateMachine;
  readonly initial: State;
  readonly table: ReadonlyMap<State, ReadonlyMap<Trigger, State>>;
}

/** Each state maps its triggers to the states that they lead to. */
export function defineLifeCycle<State extends string, Trigger extends string>(
  name: string,
  spec: string,
  initial: NoInfer<State>,
  states: Record<State, Partial<Record<Trigger, NoInfer<State>>>>,
): LifeCycle<State, Trigger> {
  const nodes = Object.entries<object>(states).map(([state, on]) => [state, { on }]);
  const machine: AnyStateMachine = createMachine({ id: name, initial, states: Object.fromEntries(nodes) });
  const table = new Map<State, Map<Trigger, State>>();
  for (const [state, node] of Object.entries(machine.states)) {
    const row = new Map<Trigger, State>();
    for (const [trigger, [transition]] of node.transitions) {
      row.set(trigger as Trigger, transition?.target?.[0]?.key as State);
    }
    table.set(state as State, row);
  }
  return { name, spec, machine, initial, table };
}
