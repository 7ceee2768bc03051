import type { Constants } from "./constants.ts";
import { type Patch, PatchError, type RequestOptions } from "./patch.ts";
import type { Algorithm, Algorithms, Plain } from "./table.ts";

export type Table = Readonly<Record<string, Algorithm>>;

/** What one patch did to the tables beneath it. */
export interface Layer {
  readonly patch: Patch;
  /** The algorithms that it replaces or adds. */
  readonly algorithms: Table;
  /** The names that it took from `base` as it was applied. */
  readonly borrowed: ReadonlySet<string>;
}

export interface Composition {
  readonly algorithms: Table;
  readonly constants: Readonly<Constants>;
  readonly requestOptions: RequestOptions;
  readonly layers: readonly Layer[];
}

const optionTypes = ["boolean", "number", "duration", "string"];

function requireKnown(patch: Patch, kind: string, given: object, known: object): void {
  const name = Object.keys(given).find((key) => !Object.hasOwn(known, key));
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

function checkAdditions(patch: Patch, below: Composition, isReserved: (name: string) => boolean): void {
  const { algorithms = {}, constants = {}, requestOptions = {} } = patch.adds ?? {};
  const taken = (name: string, key: string) =>
    `adds "${name}", which exists already; to replace it, move it out of "adds" into "${key}"`;
  requireEach(
    patch,
    algorithms,
    (name) => Object.hasOwn(below.algorithms, name) && taken(name, "algorithms"),
  );
  requireEach(patch, algorithms, (name) => isReserved(name) && `adds "${name}", which the agent itself uses`);
  requireEach(patch, constants, (name) => Object.hasOwn(below.constants, name) && taken(name, "constants"));
  requireEach(
    patch,
    requestOptions,
    (name, type) =>
      !(Array.isArray(type) || optionTypes.includes(type as string)) &&
      `must give "${name}" a list of words, or one of the types ${optionTypes.join(", ")}`,
  );
}

function checkConstants(patch: Patch, known: Readonly<Constants>): void {
  requireKnown(patch, "constant", patch.constants ?? {}, known);
  requireEach(patch, patch.constants ?? {}, (name, value) => {
    const wanted = typeof known[name as keyof Constants];
    return (typeof value !== wanted || Number.isNaN(value)) && `must give "${name}" a ${wanted}`;
  });
}

export function promiseFault(name: string): string {
  return `makes "${name}" async; the model has no promises, so wait in a generator, with yield`;
}

function isAsync(algorithm: object): boolean {
  return algorithm.constructor.name.startsWith("Async");
}

function layerOf(patch: Patch, below: Table): Layer {
  const borrowed = new Set<string>();
  const base = { ...below };
  for (const [name, algorithm] of Object.entries(below))
    Object.defineProperty(base, name, { get: () => borrowed.add(name) && algorithm });
  const replacements: unknown = patch.algorithms
    ? patch.algorithms(base as unknown as Plain<Algorithms>)
    : {};
  if (typeof replacements !== "object" || replacements === null)
    throw new PatchError(patch, "must return its algorithms: (base) => ({ … })", { name: "algorithms" });
  requireKnown(patch, "algorithm", replacements, below);
  const algorithms = { ...patch.adds?.algorithms, ...replacements };
  requireEach(
    patch,
    algorithms,
    (name, value) => typeof value !== "function" && `must give "${name}" a function`,
  );
  requireEach(patch, algorithms, (name, value) => isAsync(value as object) && promiseFault(name));
  return { patch, algorithms, borrowed: new Set(borrowed) };
}

/** Applies one more patch. Throws `PatchError`. */
export function applyPatch(
  below: Composition,
  patch: Patch,
  isReserved: (name: string) => boolean,
): Composition {
  checkAdditions(patch, below, isReserved);
  checkConstants(patch, below.constants);
  const layer = layerOf(patch, below.algorithms);
  return {
    algorithms: { ...below.algorithms, ...layer.algorithms },
    constants: { ...below.constants, ...patch.adds?.constants, ...patch.constants },
    requestOptions: { ...below.requestOptions, ...patch.adds?.requestOptions },
    layers: [...below.layers, layer],
  };
}
