import { type Agent, type AgentOptions, AgentState } from "./agent/agent.ts";
import { type Constants, livingConstants } from "./agent/constants.ts";
import { type Patch, PatchError } from "./agent/patch.ts";
import type { Algorithm, Algorithms, Plain } from "./agent/table.ts";
import * as workers from "./agent/workers.ts";
import * as fetch from "./fetch/algorithms.ts";
import * as navigables from "./navigables/algorithms.ts";
import * as speculation from "./speculation/algorithms.ts";
import * as storage from "./storage/algorithms.ts";

type Table = Readonly<Record<string, Algorithm>>;

export const livingAlgorithms: Table = { ...workers, ...fetch, ...navigables, ...speculation, ...storage };

/** The living model with some patches over it. Build it once, and make any number of agents from it. */
export interface Model {
  readonly patches: readonly Patch[];
  readonly constants: Readonly<Constants>;
  readonly algorithms: Table;
  createAgent(options: AgentOptions): Agent;
}

export interface ModelOptions {
  /** Told of every call through the table. */
  readonly onCall?: ((ua: Agent, algorithm: string) => void) | undefined;
}

function checkNames(patch: Patch, kind: string, given: object, known: object): void {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw new PatchError(patch.id, `replaces an unknown ${kind}, "${unknown}"`);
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

export function createModel(patches: readonly Patch[] = [], options: ModelOptions = {}): Model {
  let algorithms = livingAlgorithms;
  let constants: Constants = livingConstants;
  for (const patch of patches) {
    const replacements = patch.algorithms?.(algorithms as unknown as Plain<Algorithms>) ?? {};
    checkNames(patch, "algorithm", replacements, algorithms);
    checkNames(patch, "constant", patch.constants ?? {}, constants);
    algorithms = { ...algorithms, ...replacements };
    constants = { ...constants, ...patch.constants };
  }
  class ModelAgent extends AgentState {}
  for (const [name, algorithm] of Object.entries(algorithms)) {
    Object.defineProperty(ModelAgent.prototype, name, { value: asMethod(name, algorithm, options) });
  }
  return { patches, constants, algorithms, createAgent: (init) => new ModelAgent(constants, init) as Agent };
}
