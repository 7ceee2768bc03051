import type { ReasonCode } from "./reasons.ts";

/**
 * An exception that a web API throws at a page. It is an ordinary result of the model, so it is not an
 * `Error`: it has no use for a stack trace, which is slow to take.
 */
export class WebException {
  readonly name: string;
  readonly message: string;
  readonly reason: ReasonCode;
  /** Further attributes of the exception, such as `quota` and `requested`. */
  readonly fields: Readonly<Record<string, number>>;
  /** The message that a page sees. Pages match on browsers' words, and the trace has `message`. */
  shown: string;

  constructor(name: string, reason: ReasonCode, message: string, fields: Record<string, number> = {}) {
    this.name = name;
    this.reason = reason;
    this.message = message;
    this.fields = fields;
    this.shown = message;
  }

  /** What `message` says that `shown` does not. */
  get unshown(): string | undefined {
    return this.message === this.shown ? undefined : this.message.replace(`${this.shown}: `, "");
  }

  /** Gives it browsers' words, less the "Failed to execute …" that the binding puts first. */
  shownAs(text: string): this {
    this.shown = text;
    return this;
  }
}

/** A failed spec assertion, or a state that the spec leaves undefined. The runtime logs it and goes on. */
export class SpecViolation extends Error {
  override readonly name = "SpecViolation";
  readonly spec: string;

  constructor(message: string, spec: string) {
    super(message);
    this.spec = spec;
  }
}

/** The scenario went past one of the agent's limits, as one that never settles does. It ends the scenario. */
export class LimitExceeded extends Error {
  override readonly name = "LimitExceeded";
}

export function assertSpec(condition: unknown, message: string, spec: string): asserts condition {
  if (!condition) throw new SpecViolation(message, spec);
}

const nullsLink = "https://infra.spec.whatwg.org/#nulls";

/** For prose that uses a value which may be null, and does not say what happens then. */
export function present<Value>(value: Value): NonNullable<Value> {
  assertSpec(value !== null && value !== undefined, "A step uses a value that is null", nullsLink);
  return value;
}

/** For prose that uses as a record or a list what may be null, failure or a word. */
export function presentRecord<Value>(value: Value): Extract<Value, object> {
  if (typeof value === "string") throw new SpecViolation(`A step uses "${value}" as a record`, nullsLink);
  return present(value) as Extract<Value, object>;
}
