import type { Agent } from "../agent/agent.ts";
import type { Timer } from "../agent/clock.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { Page, PageEvent } from "../agent/host.ts";
import type { TaskSource } from "../agent/runtime.ts";
import { getOrCreate } from "../infra/lists.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import { blameAbsentApi, warnOfNewerLanguage } from "./api/absent-apis.ts";
import { TimeZone } from "./api/time-zone.ts";
import type { Browser } from "./browser.ts";
import { causeSuffix, describeValue, isError, stringOfThrown, withCause } from "./describe.ts";
import { fireEvent } from "./jsdom/events.ts";
import { createDomException } from "./jsdom/exceptions.ts";
import { isHostError, isStackOverflow } from "./realm/host.ts";
import type { Handling } from "./realm/promise-watcher.ts";
import { Realm, type SourceLocation } from "./realm/realm.ts";
import { framesOf, locationOf, settleStack } from "./realm/stack-traces.ts";

/** A `DOMException` that an API of ours throws. It becomes the page's own at the boundary. */
export class DomError {
  readonly name: string;
  readonly message: string;
  readonly fields: Readonly<Record<string, number>>;

  /** `message` is a browser's, less the "Failed to execute …" that the binding puts first. */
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
  readonly timeZone: TimeZone;
  readonly #listeners = new Map<string, ((event: never) => void)[]>();
  /** How many exceptions have gone uncaught so far. */
  reportedExceptions = 0;
  #reportingError = false;
  #lastReading = 0;
  #readings = 0;

  constructor(browser: Browser, environment: Environment) {
    super(browser.stack);
    this.browser = browser;
    this.ua = browser.ua;
    this.environment = environment;
    environment.page = this;
    this.timeZone = new TimeZone(this.ua.settings.timeZone);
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

  /** The same in Unix time, for `Date`. */
  readDate(): number {
    return Math.floor(this.unixOrigin + this.readClock());
  }

  log(level: string, text: string): void {
    this.ua.emit({ type: "console", environment: this.environment.id, level, text });
    warnOfNewerLanguage(this, text);
  }

  domException(name: string, message: string): unknown {
    return createDomException(this, name, message);
  }

  exceptionMessage(name: string, message: string): string {
    return this.ua.exceptionMessage(name, message);
  }

  /** Calls an algorithm for a page. It throws only `WebException`s on purpose, so any `Error` is a bug, perhaps a patch's. */
  callModel<Result>(call: (ua: Agent, client: Environment) => Result): Result {
    try {
      return call(this.ua, this.environment);
    } catch (error) {
      this.failIfBug(error);
      throw error;
    }
  }

  /** Ends the run if what an algorithm threw is a bug. */
  failIfBug(error: unknown): void {
    // The page may have been the one to use up the stack.
    if (isHostError(error) && !isStackOverflow(error)) this.stack.fail(error);
  }

  /** The page's own exception for one that our code threw. `call` starts its message: "Failed to execute …". */
  toPageError(error: unknown, call?: string): unknown {
    const isMeant = error instanceof DomError || error instanceof WebException;
    if (!isMeant && !isHostError(error)) return error;
    return withCause(
      this.#createException(error, call),
      error instanceof WebException ? error.unshown : undefined,
    );
  }

  #createException(error: DomError | WebException | Error, call?: string): unknown {
    const text = error instanceof WebException ? error.shown : error.message;
    const message = call === undefined ? text : `${call}: ${text}`;
    const worded = (): string => this.ua.exceptionMessage(error.name, message);
    if (error.name === "TypeError" || error.name === "RangeError") {
      const made = new this.intrinsics[error.name](text);
      // In browsers, the stack of these does not name the call.
      settleStack(made);
      return Object.assign(made, { message: worded() });
    }
    if (isHostError(error)) {
      this.stack.fail(error);
      return new this.intrinsics.Error("Internal error");
    }
    if (error.name !== "QuotaExceededError") return this.domException(error.name, message);
    const made = this.quotaExceededError(new DomError(error.name, worded(), error.fields));
    this.traces.capture(made as object);
    return made;
  }

  /** Puts the cause of an exception in the trace, where the words that the page sees leave it out. */
  explain({ name, message }: { name: string; message: string }): void {
    this.ua.emit({ type: "exception", environment: this.environment.id, name, detail: message });
  }

  /** `where` is the script that was run, for a thrown value that does not tell where it is from. */
  reportException(thrown: unknown, where?: SourceLocation): void {
    this.reportedExceptions++;
    const error = this.toPageError(thrown);
    const { url = "", line = 0, column = 0 } = (isError(error) ? locationOf(error) : null) ?? where ?? {};
    const filename = url || this.url.hrefWithoutFragment;
    const details = {
      message: `Uncaught ${describeValue(error)}${causeSuffix(error)}`,
      filename,
      lineno: line,
      colno: column,
      error,
    };
    warnOfNewerLanguage(this, details.message);
    const { isMuted, ...words } = this.ua.describeUncaughtValue({
      text: stringOfThrown(error),
      isError: isError(error),
      filename,
      isMuted: this.mutedScripts.has(url),
    });
    this.reportError(details, { ...(isMuted ? { lineno: 0, colno: 0, error: null } : details), ...words });
  }

  /** `details` are for the trace, and `shown` for the page. */
  reportError(details: ErrorDetails, shown: ErrorDetails): void {
    const wasReporting = this.#reportingError;
    this.#reportingError = true;
    const unhandled =
      wasReporting || fireEvent(this.global, "error", { as: "ErrorEvent", cancelable: true, ...shown });
    this.#reportingError = wasReporting;
    if (unhandled) this.errorWentUnhandled(details, shown);
  }

  errorWentUnhandled({ message, filename, lineno, error }: ErrorDetails, _shown: ErrorDetails): void {
    const text = `${message} (${filename}${lineno > 0 ? `:${lineno}` : ""})${blameAbsentApi(this, error)}`;
    this.ua.emit({ type: "uncaught-error", environment: this.environment.id, text, stack: framesOf(error) });
  }

  promiseRejected(promise: Promise<unknown>, reason: unknown, handling: Handling): void {
    const blame = blameAbsentApi(this, reason);
    this.queueTask(() => {
      const event = { as: "PromiseRejectionEvent", cancelable: true, promise, reason };
      if (handling.reactions > 0) return;
      if (isError(reason)) warnOfNewerLanguage(this, describeValue(reason));
      const source = isError(reason) ? reason : handling.settler;
      const isMuted = source !== null && this.mutedScripts.has(locationOf(source)?.url ?? "");
      const isUnhandled = isMuted || fireEvent(this.global, "unhandledrejection", event);
      handling.onReaction = () =>
        isMuted ||
        this.queueTask(() => fireEvent(this.global, "rejectionhandled", { ...event, cancelable: false }));
      if (!isUnhandled) return;
      const text = `Uncaught (in promise) ${describeValue(reason)}${causeSuffix(reason)}${blame}`;
      this.ua.emit({
        type: "uncaught-error",
        environment: this.environment.id,
        text,
        stack: framesOf(reason),
      });
    });
  }
}
