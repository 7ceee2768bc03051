import { WebException } from "../agent/errors.ts";

export function abortError(): WebException {
  return new WebException("AbortError", "aborted", "The operation was aborted").shownAs(
    "The user aborted a request.",
  );
}

/** A script's signal, or one of the model's. https://dom.spec.whatwg.org/#interface-AbortSignal */
export interface AbortSignal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addAbortSteps(steps: () => void): void;
}

/** It is aborted as soon as one of its sources is. https://dom.spec.whatwg.org/#create-a-dependent-abort-signal */
export class DependentAbortSignal implements AbortSignal {
  readonly sources: readonly AbortSignal[];

  constructor(sources: readonly AbortSignal[]) {
    this.sources = sources;
  }

  get aborted(): boolean {
    return this.sources.some((source) => source.aborted);
  }

  get reason(): unknown {
    return this.sources.find((source) => source.aborted)?.reason;
  }

  addAbortSteps(steps: () => void): void {
    let isDue = true;
    const once = (): void => {
      if (!isDue) return;
      isDue = false;
      steps();
    };
    for (const source of this.sources) source.addAbortSteps(once);
  }
}

/** A signal together with its controller. */
export class AbortSource implements AbortSignal {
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
