import { type Agent, type AgentOptions, AgentState } from "./agent/agent.ts";
import { applyPatch, type Composition, type Table } from "./agent/compose.ts";
import { type Constants, livingConstants } from "./agent/constants.ts";
import type { Patch } from "./agent/patch.ts";
import type { Algorithm } from "./agent/table.ts";
import * as workers from "./agent/workers.ts";
import * as fetch from "./fetch/algorithms.ts";
import * as navigables from "./navigables/algorithms.ts";
import * as speculation from "./speculation/algorithms.ts";
import * as storage from "./storage/algorithms.ts";

export const livingAlgorithms: Table = { ...workers, ...fetch, ...navigables, ...speculation, ...storage };

/** The living model with some patches over it. Build it once, and make any number of agents from it. */
export interface Model extends Composition {
  readonly patches: readonly Patch[];
  createAgent(options: AgentOptions): Agent;
}

export interface ModelOptions {
  /** Told of every call through the table. */
  readonly onCall?: ((ua: Agent, algorithm: string) => void) | undefined;
  /** Told whenever an algorithm reads a constant. */
  readonly onRead?: ((constant: string) => void) | undefined;
}

const living: Composition = {
  algorithms: livingAlgorithms,
  constants: livingConstants as Constants,
  requestOptions: {},
  layers: [],
};

/** Whether a method of that name would clash with the agent's own state. */
function isReserved(name: string): boolean {
  return name === "requestOptions" || name in new AgentState(living.constants, { network: null as never });
}

function asMethod(name: string, algorithm: Algorithm, { onCall }: ModelOptions): unknown {
  const run = algorithm as (ua: Agent, ...args: unknown[]) => unknown;
  if (onCall === undefined) {
    return function (this: Agent, ...args: unknown[]): unknown {
      return run(this, ...args);
    };
  }
  return function (this: Agent, ...args: unknown[]): unknown {
    onCall(this, name);
    return run(this, ...args);
  };
}

function watched(constants: Readonly<Constants>, { onRead }: ModelOptions): Readonly<Constants> {
  if (onRead === undefined) return constants;
  const copy = { ...constants };
  for (const [name, value] of Object.entries(constants)) {
    const get = (): unknown => {
      onRead(name);
      return value;
    };
    Object.defineProperty(copy, name, { get });
  }
  return copy;
}

/** Applies the patches in order. Throws `PatchError`. */
export function createModel(patches: readonly Patch[] = [], options: ModelOptions = {}): Model {
  const composition = patches.reduce((below, patch) => applyPatch(below, patch, isReserved), living);
  class ModelAgent extends AgentState {}
  Object.defineProperty(ModelAgent.prototype, "requestOptions", { value: composition.requestOptions });
  for (const [name, algorithm] of Object.entries(composition.algorithms)) {
    Object.defineProperty(ModelAgent.prototype, name, { value: asMethod(name, algorithm, options) });
  }
  const constants = watched(composition.constants, options);
  return { ...composition, patches, createAgent: (init) => new ModelAgent(constants, init) as Agent };
}
