import { type Agent, type AgentOptions, AgentState } from "./agent/agent.ts";
import { applyPatch, type Composition, promiseFault, type Table } from "./agent/compose.ts";
import { type Constants, livingConstants } from "./agent/constants.ts";
import { living, type Patch, PatchError } from "./agent/patch.ts";
import { defaultSettings } from "./agent/settings.ts";
import type { Algorithm } from "./agent/table.ts";
import type { Counter, UseCounts } from "./agent/use-counts.ts";
import * as workers from "./agent/workers.ts";
import * as fetch from "./fetch/algorithms.ts";
import { livingEnumerations } from "./fetch/enumerations.ts";
import { isOneOf } from "./infra/lists.ts";
import * as navigables from "./navigables/algorithms.ts";
import * as speculation from "./speculation/algorithms.ts";
import * as storage from "./storage/algorithms.ts";

export const livingAlgorithms: Table = Object.freeze({
  ...workers,
  ...fetch,
  ...navigables,
  ...speculation,
  ...storage,
});

/** The living model with some patches over it. Build it once, and make any number of agents from it. */
export interface Model extends Composition {
  readonly patches: readonly Patch[];
  createAgent(options: AgentOptions): Agent;
}

export interface ModelOptions {
  /** Counts the calls through the table. */
  readonly calls?: UseCounts | undefined;
  /** Counts the algorithms' reads of constants. */
  readonly reads?: UseCounts | undefined;
}

const unpatched: Composition = {
  algorithms: livingAlgorithms,
  constants: livingConstants as Constants,
  settings: defaultSettings,
  requestOptions: {},
  enumerations: livingEnumerations,
  members: {},
  layers: [],
};

/** The parts of a composition that its agents have as they are. */
const shared = ["requestOptions", "enumerations", "members"] as const;

/** Whether a method of that name would clash with the agent's own state. */
function isReserved(name: string): boolean {
  return isOneOf(shared, name) || name in new AgentState(unpatched, { network: null as never });
}

function asMethod(algorithm: Algorithm, counter: Counter | undefined): unknown {
  const run = algorithm as (ua: Agent, ...args: unknown[]) => unknown;
  if (counter === undefined) {
    return function (this: Agent, ...args: unknown[]): unknown {
      return run(this, ...args);
    };
  }
  return function (this: Agent, ...args: unknown[]): unknown {
    counter.times++;
    return run(this, ...args);
  };
}

/** A function can give a promise without being `async`, and the model would take that for its answer. */
function withoutPromises(name: string, algorithm: Algorithm, patch: Patch | undefined): Algorithm {
  const run = algorithm as (ua: Agent, ...args: unknown[]) => unknown;
  if (patch === undefined) return run;
  return (ua: Agent, ...args: unknown[]): unknown => {
    const result = run(ua, ...args);
    if (result instanceof Promise) throw new PatchError(patch, promiseFault(name), { name });
    return result;
  };
}

function counted(constants: Readonly<Constants>, reads: UseCounts): Readonly<Constants> {
  const copy = {};
  for (const [name, value] of Object.entries(constants)) {
    const counter = reads.newCounter(name);
    const get = (): unknown => {
      counter.times++;
      return value;
    };
    Object.defineProperty(copy, name, { get, enumerable: true });
  }
  return copy as Constants;
}

/** Applies the patches in order. Throws `PatchError`. */
export function createModel(given: readonly Patch[] = [], { calls, reads }: ModelOptions = {}): Model {
  const patches = given.filter((patch) => patch !== living);
  const composition = patches.reduce((below, patch) => applyPatch(below, patch, isReserved), unpatched);
  class ModelAgent extends AgentState {}
  for (const name of shared) Object.defineProperty(ModelAgent.prototype, name, { value: composition[name] });
  const authors = new Map(
    composition.layers.flatMap(({ algorithms, patch }) =>
      Object.keys(algorithms).map((name) => [name, patch]),
    ),
  );
  for (const [name, algorithm] of Object.entries(composition.algorithms)) {
    Object.defineProperty(ModelAgent.prototype, name, {
      value: asMethod(withoutPromises(name, algorithm, authors.get(name)), calls?.newCounter(name)),
    });
  }
  const defaults = reads ? { ...composition, constants: counted(composition.constants, reads) } : composition;
  return { ...composition, patches, createAgent: (init) => new ModelAgent(defaults, init) as Agent };
}
