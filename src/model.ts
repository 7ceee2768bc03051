import { type Agent, type AgentOptions, AgentState } from "./agent/agent.ts";
import { applyPatch, type Composition, promiseFault, type Table } from "./agent/compose.ts";
import { type Constants, livingConstants } from "./agent/constants.ts";
import { living, type Patch, PatchError } from "./agent/patch.ts";
import { defaultSettings } from "./agent/settings.ts";
import type { Counter, UseCounts } from "./agent/use-counts.ts";
import * as workers from "./agent/workers.ts";
import * as fetch from "./fetch/algorithms.ts";
import { livingEnumerations } from "./fetch/enumerations.ts";
import { isOneOf } from "./infra/lists.ts";
import * as navigables from "./navigables/algorithms.ts";
import * as serviceWorkers from "./service-workers/algorithms.ts";
import * as speculation from "./speculation/algorithms.ts";
import * as storage from "./storage/algorithms.ts";

export const livingAlgorithms: Table = Object.freeze({
  ...workers,
  ...fetch,
  ...navigables,
  ...serviceWorkers,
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

type Run = (ua: Agent, ...args: unknown[]) => unknown;

/** A rest parameter would make an array at every call. None of our algorithms has more parameters than these. */
function asMethod(run: Run, counter: Counter): unknown {
  return function (
    this: Agent,
    a: unknown,
    b: unknown,
    c: unknown,
    d: unknown,
    e: unknown,
    f: unknown,
    g: unknown,
  ): unknown {
    counter.times++;
    return run(this, a, b, c, d, e, f, g);
  };
}

/** A function can give a promise without being `async`, and the model would take that for its answer. */
function asPatchedMethod(run: Run, counter: Counter, patch: Patch): unknown {
  return function (this: Agent, ...args: unknown[]): unknown {
    counter.times++;
    const result = run(this, ...args);
    if (result instanceof Promise)
      throw new PatchError(patch, promiseFault(counter.name), { name: counter.name });
    return result;
  };
}

type Method = readonly [name: string, value: unknown];

/** V8 compiles a call to a method well only if the method's object has at most 1,020 properties. */
const METHODS_PER_PROTOTYPE = 1000;

/** Each object is filled before it becomes a prototype, since adding to a prototype copies all that it has. */
function prototypeWith(methods: readonly Method[]): object {
  if (methods.length === 0) return AgentState.prototype;
  const prototype: object = Object.create(null);
  for (const [name, value] of methods.slice(0, METHODS_PER_PROTOTYPE))
    Object.defineProperty(prototype, name, { value });
  return Object.setPrototypeOf(prototype, prototypeWith(methods.slice(METHODS_PER_PROTOTYPE)));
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
  const methods = Object.entries(composition.algorithms).map(([name, algorithm]): Method => {
    const [counter, author] = [calls?.newCounter(name) ?? { name, times: 0 }, authors.get(name)];
    const run = algorithm as Run;
    return [name, author ? asPatchedMethod(run, counter, author) : asMethod(run, counter)];
  });
  Object.setPrototypeOf(ModelAgent.prototype, prototypeWith(methods));
  const defaults = reads ? { ...composition, constants: counted(composition.constants, reads) } : composition;
  return { ...composition, patches, createAgent: (init) => new ModelAgent(defaults, init) as Agent };
}
