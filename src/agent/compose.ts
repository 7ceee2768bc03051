import type { Enumerations } from "../fetch/enumerations.ts";
import { checkMembers, checkRequestOptions, extendEnumerations } from "./additions.ts";
import type { Constants } from "./constants.ts";
import { type ApiMembers, type Change, type Patch, PatchError, type RequestOptions } from "./patch.ts";
import type { Settings } from "./settings.ts";
import type { Algorithm, Algorithms, Plain } from "./table.ts";

export type Table = Readonly<Record<string, Algorithm>>;

/** What one patch, or one of its parts, did to the table beneath it. */
export interface Layer {
  readonly patch: Patch;
  readonly change: Change;
  /** The algorithms that it replaces or adds. */
  readonly algorithms: Table;
  /** What it was given as `base`. */
  readonly below: Table;
}

export interface Composition {
  readonly algorithms: Table;
  readonly constants: Readonly<Constants>;
  readonly settings: Readonly<Settings>;
  readonly requestOptions: RequestOptions;
  readonly enumerations: Enumerations;
  readonly members: ApiMembers;
  readonly layers: readonly Layer[];
}

function requireKnown(patch: Patch, kind: string, given: object, known: object): void {
  const name = Object.keys(given).find((key) => !(key in known) || key in Object.prototype);
  if (name === undefined) return;
  throw new PatchError(patch, `replaces an unknown ${kind}, "${name}"`, { name, known: Object.keys(known) });
}

function requireEach(
  patch: Patch,
  given: object,
  fault: (name: string, value: unknown) => string | false,
): void {
  for (const [name, value] of Object.entries(given)) {
    const message = fault(name, value);
    if (message) throw new PatchError(patch, message, { name });
  }
}

function checkAdditions(
  patch: Patch,
  { adds }: Change,
  below: Composition,
  isReserved: (name: string) => boolean,
): void {
  const { algorithms = {}, constants = {}, requestOptions = {} } = adds ?? {};
  const taken = (name: string, key: string) =>
    `adds "${name}", which exists already; to replace it, move it out of "adds" into "${key}"`;
  requireEach(
    patch,
    algorithms,
    (name) => Object.hasOwn(below.algorithms, name) && taken(name, "algorithms"),
  );
  requireEach(patch, algorithms, (name) => isReserved(name) && `adds "${name}", which the agent itself uses`);
  requireEach(patch, constants, (name) => Object.hasOwn(below.constants, name) && taken(name, "constants"));
  checkRequestOptions(patch, requestOptions);
}

function checkValues(patch: Patch, kind: string, given: object | undefined, known: object): void {
  if (given === undefined) return;
  requireKnown(patch, kind, given, known);
  requireEach(patch, given, (name, value) => {
    const wanted = typeof Reflect.get(known, name);
    return (typeof value !== wanted || Number.isNaN(value)) && `must give "${name}" a ${wanted}`;
  });
}

export function promiseFault(name: string): string {
  return `makes "${name}" async; the model has no promises, so wait in a generator, with yield`;
}

function isAsync(algorithm: object): boolean {
  return algorithm.constructor.name.startsWith("Async");
}

function layerOf(patch: Patch, change: Change, below: Table): Layer {
  const replacements: unknown = change.algorithms
    ? change.algorithms(below as unknown as Plain<Algorithms>)
    : {};
  if (typeof replacements !== "object" || replacements === null)
    throw new PatchError(patch, "must return its algorithms: (base) => ({ … })", { name: "algorithms" });
  requireKnown(patch, "algorithm", replacements, below);
  const algorithms = { ...change.adds?.algorithms, ...replacements };
  requireEach(
    patch,
    algorithms,
    (name, value) => typeof value !== "function" && `must give "${name}" a function`,
  );
  requireEach(patch, algorithms, (name, value) => isAsync(value as object) && promiseFault(name));
  return { patch, change, algorithms, below };
}

/** Applies one more patch. Throws `PatchError`. */
export function applyPatch(
  start: Composition,
  patch: Patch,
  isReserved: (name: string) => boolean,
): Composition {
  const parts = (patch.parts ?? []).filter((part) => !start.layers.some(({ change }) => change === part));
  const composed = [patch, ...parts].reduce((below: Composition, change: Change) => {
    checkAdditions(patch, change, below, isReserved);
    checkValues(patch, "constant", change.constants, below.constants);
    checkValues(patch, "setting", change.settings, below.settings);
    const layer = layerOf(patch, change, below.algorithms);
    // A browser has hundreds of parts, and a copy of the table for each would slow every start.
    const algorithms: Table = { __proto__: below.algorithms as never, ...layer.algorithms };
    return {
      algorithms,
      constants: { ...below.constants, ...change.adds?.constants, ...change.constants },
      settings: { ...below.settings, ...change.settings },
      requestOptions: { ...below.requestOptions, ...change.adds?.requestOptions },
      enumerations: extendEnumerations(patch, below.enumerations, change.adds?.enumerations),
      members: { ...below.members, ...change.adds?.members },
      layers: [...below.layers, layer],
    };
  }, start);
  const changed = composed.layers.slice(start.layers.length).map(({ algorithms }) => algorithms);
  const algorithms: Table = Object.freeze(Object.assign({}, start.algorithms, ...changed));
  checkMembers(patch, patch.adds?.members ?? {}, algorithms);
  return { ...composed, algorithms };
}
