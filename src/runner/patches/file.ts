import { isAbsolute, relative, resolve } from "node:path";
import type { Jiti, TransformOptions, TransformResult } from "jiti";
import { definePatch, type Patch } from "../../agent/patch.ts";
import { branches, branchesModule, markBranches } from "../../editing/branches.ts";
import { describeThrow } from "../../editing/faults.ts";
import { guards } from "../../editing/guards.ts";
import { allSources, frameIn, patchSources, placeOfName, type Sources } from "../../editing/patch-sources.ts";
import { defineInvariant } from "../../invariants/invariant.ts";
import { BadInput, type Place, quote } from "../../scenario/bad-input.ts";
import { readSource } from "../../scenario/load/files.ts";
import { SourceText } from "../../scenario/load/source-text.ts";
import { suggest } from "../../scenario/suggest.ts";
import { asPatch, flawInBreaks, flawInInvariant } from "./invariants.ts";
import { flawInSamples } from "./samples.ts";
import { LOADING_SECONDS, unlessStalled } from "./stall.ts";

/** Enough to reach from deep inside the model back to the patch that called it. */
const STACK_DEPTH = 50;

const shapes: Record<Exclude<keyof Patch, "parts">, string> = {
  id: "string",
  summary: "string",
  constants: "object",
  settings: "object",
  algorithms: "function",
  adds: "object",
  invariants: "list",
  breaks: "object",
  ejectedFrom: "object",
  samples: "object",
};

const additionShapes = {
  algorithms: "object",
  constants: "object",
  requestOptions: "object",
  enumerations: "object",
  members: "object",
};

function shownPath(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

function syntaxError({ message, loc }: Error & { loc?: { index: number } }, source: SourceText): BadInput {
  const reason = message.replace(/^\S*: /, "").replace(/\.?\s*\(\d+:\d+\)[^]*|\n[^]*/, "");
  return new BadInput(
    `the patch ${quote(source.file)} has a syntax error: ${reason}`,
    source.place(loc?.index ?? 0),
  );
}

/**
 * A loader that gives a patch the very modules that are running, and notes what it compiles. Of `uasim`, a patch gets
 * what defines patches and invariants, since the rest runs scenarios and a patch is a part of such a run.
 */
async function createLoader(file: string, sources: Map<string, SourceText>): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  const compile = createJiti(file, { fsCache: false }).options.transform as (
    options: TransformOptions,
  ) => TransformResult;
  return createJiti(file, {
    virtualModules: {
      [branchesModule]: branches,
      uasim: { definePatch, defineInvariant, BadInput },
      "uasim/model": await import("../../model-entry.ts"),
    },
    fsCache: false,
    moduleCache: false,
    transform(options) {
      const path = options.filename ?? file;
      const source = new SourceText(shownPath(path), options.source);
      for (const known of [sources, allSources]) known.set(path.replaceAll("\\", "/"), source);
      const result = compile({
        ...options,
        source: source.text,
        babel: { plugins: [guards, markBranches(source)] },
      });
      if (result.error) throw syntaxError(result.error, source);
      return result;
    },
  });
}

function checkKeys(value: object, wanted: Record<string, string>, lead: string, sources: Sources): void {
  for (const [key, given] of Object.entries(value)) {
    const shape = Array.isArray(given) ? "list" : given === null ? "null" : typeof given;
    if (given === undefined || shape === wanted[key]) continue;
    const example = wanted[key] === "function" ? ": (base) => ({ … })" : "";
    const fault = Object.hasOwn(wanted, key)
      ? `needs ${wanted[key] === "object" ? "an" : "a"} ${wanted[key]} for "${key}"${example}`
      : `has an unknown key, ${quote(key)}${suggest(key, Object.keys(wanted))}`;
    throw new BadInput(`${lead} ${fault}`, placeOfName(sources, key));
  }
}

function checkPatch(value: unknown, file: string, sources: Sources, place: Place | undefined): Patch {
  const patch = value as Patch | null | undefined;
  if (typeof patch?.id !== "string" || patch.id === "")
    throw new BadInput(`${quote(file)} must have: export default definePatch({ id, summary, … })`, place);
  checkKeys(patch, shapes, `the patch ${quote(patch.id)}`, sources);
  checkKeys(patch.adds ?? {}, additionShapes, `"adds" in the patch ${quote(patch.id)}`, sources);
  const flaw =
    (patch.invariants ?? []).map(flawInInvariant).find(Boolean) ??
    flawInBreaks(patch) ??
    flawInSamples(patch);
  if (flaw) throw new BadInput(flaw.message, placeOfName(sources, flaw.name) ?? place);
  patchSources.set(patch, sources);
  return patch;
}

/** Compiles and runs a user's patch file. `place` is where the user named it. Throws `BadInput`. */
export async function loadPatchFile(path: string, place?: Place): Promise<Patch> {
  const [file, shown] = [resolve(path), shownPath(resolve(path))];
  const { text } = readSource(shown, place);
  const sources = new Map<string, SourceText>();
  const loader = await createLoader(file, sources);
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, STACK_DEPTH);
  branches.loading++;
  try {
    const load = async () => {
      const exported = await loader.evalModule(text, { filename: file, async: true, forceTranspile: true });
      const { default: value } = exported as { default?: unknown };
      if (Array.isArray(value) && value.length === 0)
        throw new BadInput(
          `${quote(shown)} exports an empty list, so it checks nothing`,
          placeOfName(sources, "default"),
        );
      return checkPatch(asPatch(value, file), shown, sources, place);
    };
    const patch = await unlessStalled(load());
    if (patch) return patch;
    throw new BadInput(
      `${quote(shown)} never finishes loading: what it awaits cannot come, or takes more than ${LOADING_SECONDS} s`,
      placeOfName(sources, "await") ?? place,
    );
  } catch (error) {
    if (error instanceof BadInput) throw error;
    const missing = /^Cannot find module '(.*)'/.exec((error as Error | null)?.message ?? "")?.[1];
    const at = missing === undefined ? frameIn(error, sources)?.place : placeOfName(sources, missing);
    throw new BadInput(`as it loaded, the patch ${quote(shown)} ${describeThrow(error, at)}`, at ?? place);
  } finally {
    branches.loading--;
  }
}
