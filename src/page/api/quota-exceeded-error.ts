import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

/** https://webidl.spec.whatwg.org/#quotaexceedederror */
export class QuotaExceededError extends PlatformObject {
  readonly #message: string;
  readonly quota: number | null;
  readonly requested: number | null;

  constructor(scope: Scope, message: string, { quota, requested }: { quota?: number; requested?: number }) {
    super(scope);
    if ((quota ?? 0) < 0 || (requested ?? Infinity) < (quota ?? 0)) {
      throw new RangeError("The quota cannot be negative, or more than what was requested.");
    }
    this.#message = message;
    this.quota = quota ?? null;
    this.requested = requested ?? null;
  }

  override baseArguments(): unknown[] {
    return [this.#message, "QuotaExceededError"];
  }

  serialize(): (scope: Scope) => QuotaExceededError {
    const [message, options] = [
      this.#message,
      { quota: this.quota ?? undefined, requested: this.requested ?? undefined },
    ];
    return (scope) => new QuotaExceededError(scope, message, options);
  }
}

defineInterface(QuotaExceededError, {
  name: "QuotaExceededError",
  inherits: "DOMException",
  construct: signature(
    [
      idl.optional(idl.DOMString, ""),
      idl.dictionary("QuotaExceededErrorOptions", { quota: idl.double, requested: idl.double }),
    ],
    (scope, message, options) => new QuotaExceededError(scope, message, options),
  ),
  attributes: ["quota", "requested"],
});
