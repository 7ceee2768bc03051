import type { Agent } from "../agent/agent.ts";
import type { Timer } from "../agent/clock.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { Page, PageEvent } from "../agent/host.ts";
import type { TaskSource } from "../agent/runtime.ts";
import { getOrCreate } from "../infra/lists.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import type { Browser } from "./browser.ts";
import { describeValue, locationOf } from "./describe.ts";
import { fireEvent } from "./jsdom/events.ts";
import { domInterface } from "./jsdom/interfaces.ts";
import { isHostError } from "./realm/host.ts";
import type { Handling } from "./realm/promise-watcher.ts";
import { Realm, type SourceLocation } from "./realm/realm.ts";

/** A `DOMException` that an API of ours throws. It becomes the page's own at the boundary. */
export class DomError {
  readonly name: string;
  readonly message: string;
  readonly fields: Readonly<Record<string, number>>;

  constructor(name: string, message: string, fields: Record<string, number> = {}) {
    this.name = name;
    this.message = message;
    this.fields = fields;
  }
}

/** The attributes of an `ErrorEvent`. */
export interface ErrorDetails {
  message: string;
  filename: string;
  lineno: number;
  colno: number;
  error: unknown;
}

/** After so many readings of a clock that stands still, a script is taken to be waiting for it. */
const READINGS_PER_MILLISECOND = 2000;

/** A window's or a worker's global scope: the realm of one of the model's environments. */
export abstract class Scope extends Realm implements Page {
  readonly browser: Browser;
  readonly ua: Agent;
  readonly environment: Environment;
  readonly seed: number;
  readonly #listeners = new Map<string, ((event: never) => void)[]>();
  #reportingError = false;
  #lastReading = 0;
  #readings = 0;

  constructor(browser: Browser, environment: Environment) {
    super(browser.stack);
    this.browser = browser;
    this.ua = browser.ua;
    this.environment = environment;
    environment.page = this;
    this.seed = browser.admit(this);
    for (const type of ["online", "offline"] as const) this.on(type, () => fireEvent(this.global, type));
  }

  get url(): Url {
    return this.environment.document?.url ?? this.environment.creationUrl;
  }

  get baseUrl(): Url {
    return apiBaseUrl(this.environment);
  }

  /** Its time origin, in Unix time. */
  get unixOrigin(): number {
    return this.ua.runtime.clock.epoch + this.environment.timeOrigin;
  }

  /** Where events about the scope as a whole start: the document, if it has one. */
  get eventRoot(): object {
    return this.global;
  }

  get isGone(): boolean {
    return this.environment.activity === "gone";
  }

  get storageKey(): string {
    return this.ua.storageKey(this.environment).key;
  }

  /** The scopes that share its storage, itself among them. */
  peers(): Scope[] {
    const { storageKey } = this;
    return [...this.browser.scopes].filter((scope) => scope.storageKey === storageKey);
  }

  /** Makes a `QuotaExceededError`, whose interface is ours. */
  abstract quotaExceededError(error: DomError): unknown;

  notify(event: PageEvent): void {
    this.enter(() => {
      for (const listener of [...(this.#listeners.get(event.type) ?? [])]) listener(event as never);
    });
  }

  on<Type extends PageEvent["type"]>(
    type: Type,
    listener: (event: PageEvent & { type: Type }) => void,
  ): void {
    getOrCreate(this.#listeners, type, () => []).push(listener);
  }

  parseUrl(input: string): Url | null {
    return parseUrl(input, this.baseUrl);
  }

  /** Throws the `SyntaxError` that most APIs give for a bad URL. */
  requireUrl(input: string, message = `'${input}' is not a valid URL.`): Url {
    const url = this.parseUrl(input);
    if (url === null) throw new DomError("SyntaxError", message);
    return url;
  }

  queueTask(steps: () => void, source: TaskSource = "dom-manipulation"): void {
    this.ua.runtime.queueTask(this.environment, source, () => this.enter(steps));
  }

  startTimer(delay: number, steps: () => void): Timer {
    return this.ua.runtime.startTimer(delay, () => this.queueTask(steps, "timer"));
  }

  /** Runs `steps` now, or on activation if this belongs to a prerendering page. */
  afterActivation(steps: () => void): void {
    const { document } = this.environment;
    if (document === null) steps();
    else this.ua.runWhenNotPrerendering(document, () => this.enter(steps));
  }

  now(): number {
    return Math.max(this.#lastReading, this.ua.now - this.environment.timeOrigin);
  }

  /** The time for a script. It creeps ahead for one that spins on it, which could otherwise never end. */
  readClock(): number {
    const now = this.now();
    this.#readings = now === this.#lastReading ? this.#readings + 1 : 0;
    this.#lastReading = this.#readings >= READINGS_PER_MILLISECOND ? now + 1 : now;
    if (this.#lastReading > now) this.#readings = 0;
    return this.#lastReading;
  }

  log(level: string, text: string): void {
    this.ua.emit({ type: "console", environment: this.environment.id, level, text });
  }

  domException(name: string, message: string): unknown {
    return Reflect.construct(domInterface(this, "DOMException"), [message, name]);
  }

  /** Calls an algorithm for a page. It throws only `WebException`s on purpose, so any `Error` is a bug, perhaps a patch's. */
  callModel<Result>(call: (ua: Agent, client: Environment) => Result): Result {
    try {
      return call(this.ua, this.environment);
    } catch (error) {
      if (isHostError(error)) this.stack.fail(error);
      throw error;
    }
  }

  /** The page's own exception for one that our code threw. */
  toPageError(error: unknown): unknown {
    if (error instanceof DomError || error instanceof WebException) {
      if (error.name === "QuotaExceededError") return this.quotaExceededError(error);
      if (error.name !== "TypeError" && error.name !== "RangeError")
        return this.domException(error.name, error.message);
      return new this.intrinsics[error.name](error.message);
    }
    if (!isHostError(error)) return error;
    if (error instanceof TypeError) return new this.intrinsics.TypeError(error.message);
    if (error instanceof RangeError) return new this.intrinsics.RangeError(error.message);
    this.stack.fail(error);
    return new this.intrinsics.Error(error.message);
  }

  /** `muted` hides the details, for a script from another origin. */
  reportException(thrown: unknown, where?: SourceLocation, muted = false): void {
    const error = this.toPageError(thrown);
    const { url, line = 0, column = 0 } = locationOf(error) ?? where ?? { url: this.url.href };
    const message = `Uncaught ${describeValue(error)}`;
    const details = { message, filename: url, lineno: line, colno: column, error };
    this.reportError(
      details,
      muted ? { message: "Script error.", filename: "", lineno: 0, colno: 0, error: null } : details,
    );
  }

  reportError(details: ErrorDetails, shown = details): void {
    const wasReporting = this.#reportingError;
    this.#reportingError = true;
    const unhandled =
      wasReporting || fireEvent(this.global, "error", { as: "ErrorEvent", cancelable: true, ...shown });
    this.#reportingError = wasReporting;
    if (unhandled) this.errorWentUnhandled(details);
  }

  errorWentUnhandled({ message, filename, lineno }: ErrorDetails): void {
    const text = `${message} (${filename}${lineno > 0 ? `:${lineno}` : ""})`;
    this.ua.emit({ type: "uncaught-error", environment: this.environment.id, text });
  }

  promiseRejected(promise: Promise<unknown>, reason: unknown, handling: Handling): void {
    this.queueTask(() => {
      const event = { as: "PromiseRejectionEvent", cancelable: true, promise, reason };
      if (handling.reactions > 0) return;
      const isUnhandled = fireEvent(this.global, "unhandledrejection", event);
      handling.onReaction = () =>
        this.queueTask(() => fireEvent(this.global, "rejectionhandled", { ...event, cancelable: false }));
      if (!isUnhandled) return;
      const text = `Uncaught (in promise) ${describeValue(reason)}`;
      this.ua.emit({ type: "uncaught-error", environment: this.environment.id, text });
    });
  }
}
