import { types } from "node:util";
import { WebException } from "../agent/errors.ts";
import { type Patch, PatchError } from "../agent/patch.ts";
import { livingAlgorithms } from "../model.ts";
import { BadInput, type Place, quote } from "../scenario/bad-input.ts";
import { closest, suggest } from "../scenario/suggest.ts";
import { endlessLoop } from "./guards.ts";
import { frameIn, patchSources, placeOfName } from "./patch-sources.ts";

function hintFor(message: string, place: Place | undefined): string {
  if (/\bthrow new (TypeError|RangeError|DOMException)\b/.test(place?.text ?? ""))
    return '; to throw at the page, write: throw new WebException("TypeError", "proposal", message)';
  const called = /^(?:ua|base)\.(\w+) is not a function/.exec(message)?.[1];
  const likely = called && closest(called, Object.keys(livingAlgorithms));
  return likely ? `; did you mean "${likely}"?` : "";
}

/** What a patch's code did wrong, as the end of a sentence about that patch. */
export function describeThrow(error: unknown, place: Place | undefined): string {
  if (!(types.isNativeError(error) || error instanceof WebException)) return `threw ${String(error)}`;
  if (error.message === endlessLoop) return `does not finish: ${endlessLoop}`;
  if (error.message === "Maximum call stack size exceeded")
    return "calls itself without end; inside a replacement, base.name(ua, …) is the old algorithm and ua.name(…) the new one";
  // The compiler spells a call of an imported function as (0 , _module.name).
  const message = error.message.replace(/\(0 , _\w+\.(\w+)\)/, "$1").replace(/\nRequire stack:[^]*/, "");
  return `threw ${error.name}: ${message}${hintFor(message, place)}`;
}

function unusable({ message, patch, culprit: { name, known } }: PatchError): BadInput {
  const isLong = known !== undefined && known.length > 40 && closest(name, known) === undefined;
  const hint = isLong
    ? '; "uasim algorithms" lists them, and a new one goes under "adds"'
    : suggest(name, known ?? []);
  return new BadInput(message + hint, placeOfName(patchSources.get(patch), name));
}

function innermostCause(error: unknown): unknown {
  return types.isNativeError(error) && error.cause !== undefined ? innermostCause(error.cause) : error;
}

/** Turns what was thrown while `patches` were applied or run into a message that names the patch and the place. */
export function patchFault(thrown: unknown, { patches }: { readonly patches: readonly Patch[] }): BadInput {
  if (thrown instanceof BadInput) return thrown;
  if (thrown instanceof PatchError) return unusable(thrown);
  const error = innermostCause(thrown);
  const [blamed] = patches
    .flatMap((patch) => {
      const frame = frameIn(error, patchSources.get(patch) ?? new Map());
      return frame ? [{ patch, ...frame }] : [];
    })
    .sort((a, b) => a.depth - b.depth);
  if (blamed)
    return new BadInput(
      `the patch ${quote(blamed.patch.id)} ${describeThrow(error, blamed.place)}`,
      blamed.place,
    );
  const frame = types.isNativeError(error) ? /^\s+(at .*)/m.exec(error.stack ?? "")?.[1] : undefined;
  const what = `${describeThrow(error, undefined)}${frame ? `, ${frame}` : ""}`;
  if (patches.length === 0) return new BadInput(`a bug in uasim ${what}`);
  const ids = patches.map(({ id }) => quote(id)).join(" and ");
  return new BadInput(
    `under ${ids}, the model ${what}; check what the patch returns, and that it uses yield* on steps`,
  );
}

/** Does some work under patches, and throws whatever it throws as a `patchFault`. */
export function blaming<Result>(model: { readonly patches: readonly Patch[] }, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw patchFault(error, model);
  }
}
