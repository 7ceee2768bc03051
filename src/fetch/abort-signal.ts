import { WebException } from "../agent/errors.ts";

export function abortError(): WebException {
  return new WebException("AbortError", "aborted", "The operation was aborted").shownAs(
    "The user aborted a request.",
  );
}

/** The model's side of an `AbortSignal`. https://dom.spec.whatwg.org/#interface-AbortSignal */
export class AbortSource {
  aborted = false;
  reason: unknown;
  readonly #steps: (() => void)[] = [];

  addAbortSteps(steps: () => void): void {
    this.#steps.push(steps);
  }

  abort(reason: unknown = abortError()): void {
    if (this.aborted) return;
    this.aborted = true;
    this.reason = reason;
    for (const steps of this.#steps.splice(0)) steps();
  }
}
