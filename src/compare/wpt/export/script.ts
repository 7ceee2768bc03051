import { apiBaseUrl, type Environment } from "../../../agent/environment.ts";
import { isHttpUrl, parseUrl } from "../../../infra/url.ts";
import type { Model } from "../../../model.ts";
import type { Navigable } from "../../../navigables/records.ts";
import { headerLines } from "../../../scenario/bodies.ts";
import type { Expectation, FetchOptions, Scenario, Step } from "../../../scenario/types.ts";
import { literalPattern } from "../../../scenario/url-pattern.ts";
import { patternOf } from "../../../session/expect/requests.ts";
import { BadStep } from "../../../session/failure.ts";
import { Session } from "../../../session/session.ts";
import { deferredAssertion, fetchAssertion, quotaAssertion, requestAssertion } from "./assertions.ts";
import { Inexpressible, refuseOtherKeys } from "./inexpressible.ts";
import { exportPattern, exportPatternBriefly } from "./patterns.ts";

/** A test has a minute, and its steps take time too. */
const LONGEST_WAIT = 30_000;
/** A real step takes up to about this long, where the model's takes no time. */
const STEP_TIME = 1000;

const elements = ["img", "script", "stylesheet"];

function call(callee: string, ...args: unknown[]): string {
  const written = args.map((value) => JSON.stringify(value));
  while (written.at(-1) === "{}") written.pop();
  return `await ${callee}(${written.join(", ")});`;
}

function requestInit(step: Step<"fetch" | "fetchLater" | "sendBeacon">): object {
  const {
    verb: _verb,
    url: _url,
    in: _in,
    as: _as,
    settle: _settle,
    throws: _throws,
    returns: _returns,
    ...init
  } = { ...step } as FetchOptions & { activateAfter?: number; [key: string]: unknown };
  if (typeof init.body === "object" && "base64" in init.body)
    throw new Inexpressible("a binary body cannot be exported");
  if (/^(?!about:client$)./.test(init.referrer ?? ""))
    throw new Inexpressible('a URL in "referrer" cannot be exported');
  if (!Number.isFinite(init.activateAfter ?? 0))
    throw new Inexpressible('"activateAfter" must be a finite number');
  const { init: added, ...standard } = init;
  return { ...standard, ...(added as object), headers: init.headers && headerLines(init.headers) };
}

/** Plays a scenario in the model, and writes down each step as a line of a test. */
class Translator {
  readonly lines: string[] = [];
  readonly session: Session;
  /** By navigable or handle. */
  readonly #variables = new Map<object, string>();
  /** When each `activateAfter` runs out, and how many steps there had been when it was set. */
  readonly #timers: { due: number; since: number }[] = [];

  constructor(scenario: Scenario, model: Model) {
    this.session = new Session(scenario, model);
  }

  add(step: Step): void {
    const { session } = this;
    const served = session.traffic.served.length;
    const finish = this.#prepare(step);
    session.perform(step);
    this.lines.push(finish());
    const { length } = session.traffic.served;
    if (length > served && !["open", "iframe", "goto", "navigate"].includes(step.verb))
      this.lines.push(call("web.reached", length));
  }

  /** Looks at what the step is about to act on, and gives what writes its line once it has been carried out. */
  #prepare(step: Step): () => string {
    const { names, ua } = this.session;
    const now = (line: string) => () => line;
    switch (step.verb) {
      case "open": {
        const line = call("web.open", this.#url(step.url));
        return () => this.#declare(this.#alive(names.navigable(undefined)), "tab", line);
      }
      case "iframe": {
        const { allow, sandbox, referrerPolicy } = step;
        const line = this.#act(step, "iframe", { allow, sandbox, referrerPolicy });
        const { containers } = names.document(step.in);
        return () => this.#declare(containers.at(-1)?.navigable, "frame", line);
      }
      case "goto":
      case "navigate":
        return this.#navigate(step);
      case "close":
        return now(call(`${this.#actor(names.navigable(step.tab))}.close`));
      case "remove":
        return now(call(`${this.#variables.get(names.navigable(step.name))}.remove`));
      case "abort":
        return now(call(`${this.#handle(step.name)}.abort`));
      case "load": {
        refuseOtherKeys(step, [
          "verb",
          "url",
          "in",
          "as",
          "settle",
          "element",
          "crossOrigin",
          "referrerPolicy",
        ]);
        const { element = "img", crossOrigin, referrerPolicy } = step;
        if (!elements.includes(element)) throw new Inexpressible(`a ${element} link cannot be exported`);
        return now(this.#act(step, "load", { element, crossOrigin, referrerPolicy }));
      }
      case "fetch":
      case "fetchLater":
      case "sendBeacon":
        return this.#request(step);
      case "wait":
        if (ua.now + step.duration > LONGEST_WAIT)
          throw new Inexpressible("a test waits in real time, for 30s at most");
        return now(call("web.wait", step.duration));
      case "release":
        return now(call("web.release", exportPattern(step.url)));
      case "expect":
        return now(this.#assertion(step.that));
      default:
        throw new Inexpressible(`"${step.verb}" has no counterpart in an exported test`);
    }
  }

  #navigate(step: Step<"goto" | "navigate">): () => string {
    refuseOtherKeys(step, ["verb", "url", "in", "by", "settle"]);
    const navigable = this.session.names.navigable(step.in);
    const old = navigable.activeDocument;
    const byParent = ("by" in step && step.by === "parent") || undefined;
    const actor = byParent ? (navigable.container?.document ?? old) : old;
    this.#actor(actor.navigable);
    const line = call(`${this.#variables.get(navigable)}.navigate`, this.#url(step.url, actor.environment), {
      byParent,
    });
    return () => {
      if (navigable.activeDocument === old)
        throw new Inexpressible("only a navigation that brings a new document at once can be exported");
      return this.#alive(navigable) && line;
    };
  }

  #request(step: Step<"fetch" | "fetchLater" | "sendBeacon">): () => string {
    const { session } = this;
    const callee = `${this.#actor(session.names.navigable(step.in))}.${step.verb}`;
    const args = [this.#url(step.url, session.names.actor(step.in)), requestInit(step)];
    const name = "as" in step ? step.as : undefined;
    return () => {
      const { threw, returned } = session.completion;
      const line = call(callee, ...args, { throws: threw, returns: returned });
      if (step.verb === "fetchLater" && step.activateAfter && !threw)
        this.#timers.push({ due: session.ua.now + step.activateAfter, since: session.steps.length });
      return name === undefined
        ? line
        : this.#declare(session.names.find(name, ["fetch", "deferred"]), "request", line);
    };
  }

  #assertion(wanted: Expectation): string {
    const { session } = this;
    const isNear = ({ due, since }: { due: number; since: number }) =>
      due > session.ua.now && due - session.ua.now < (session.steps.length - since + 1) * STEP_TIME;
    if (this.#timers.some(isNear))
      throw new Inexpressible('in real time, this would race with an "activateAfter"; make that longer');
    if (wanted.subject === "request") return call("web.expectRequest", ...requestAssertion(session, wanted));
    if (wanted.subject === "fetch")
      return call(`${this.#handle(wanted.name)}.expect`, fetchAssertion(session, wanted));
    if (wanted.subject === "deferred")
      return call(`${this.#handle(wanted.name)}.expect`, deferredAssertion(session, wanted));
    if (wanted.subject === "quota")
      return call(
        `${this.#actor(session.names.navigable(wanted.in))}.expectQuota`,
        ...quotaAssertion(session, wanted),
      );
    throw new Inexpressible(
      `an expectation about "${wanted.subject}" has no counterpart in an exported test`,
    );
  }

  #act(step: Step<"iframe" | "load">, method: string, options: object): string {
    const { names } = this.session;
    return call(
      `${this.#actor(names.navigable(step.in))}.${method}`,
      this.#url(step.url, names.actor(step.in)),
      options,
    );
  }

  #url(written: string, base?: Environment): string {
    const url = parseUrl(written, base && apiBaseUrl(base));
    if (url && isHttpUrl(url) && !url.includesCredentials) return url.href;
    throw new Inexpressible("only a plain http or https URL can be exported");
  }

  #declare(thing: object | undefined, stem: string, line: string): string {
    const name = stem + ([...this.#variables.values()].filter((other) => other.startsWith(stem)).length + 1);
    this.#variables.set(thing ?? {}, name);
    return `const ${name} = ${line}`;
  }

  /** The test reaches a document through a script in it. */
  #alive(navigable: Navigable): Navigable {
    const { url, isErrorPage, sandboxFlags, arrival } = navigable.activeDocument;
    const isHtml = arrival?.response.headerList.get("content-type")?.startsWith("text/html");
    if (isHttpUrl(url) && isHtml && !isErrorPage && !sandboxFlags.has("scripts")) return navigable;
    throw new Inexpressible("a test cannot act in a document that has not loaded, or that runs no script");
  }

  #actor(navigable: Navigable): string {
    return this.#variables.get(this.#alive(navigable)) as string;
  }

  #handle(name: string): string {
    const handle = this.session.names.find(name, ["fetch", "deferred"]);
    if (handle.owner.activity !== "running")
      throw new Inexpressible("a test cannot act in a document that has been left");
    return this.#variables.get(handle) as string;
  }
}

/** For a scenario with no expectations, as a fuzz finding is: how many requests each URL had had after each step. */
function watch(translator: Translator, counted: Map<string, number>): void {
  const { traffic } = translator.session;
  const asked = [...traffic.deferred.values()]
    .filter(({ queued }) => !queued.activateAfter)
    .map(({ queued }) => queued.url);
  const urls = [...traffic.fetches.values()]
    .filter(({ started }) => started.source !== "navigation")
    .flatMap(({ urls }) => urls);
  for (const url of new Set([...asked, ...urls].map((url) => literalPattern(url.hrefWithoutFragment)))) {
    const count = traffic.servedTo(patternOf(url)).length;
    if (counted.get(url) !== count)
      translator.lines.push(call("web.expectRequest", exportPatternBriefly(url), { count }));
    counted.set(url, count);
  }
}

/** The body of a test that does as the scenario does, and asserts what the model gives. */
export function translateSteps(scenario: Scenario, model: Model): { lines: string[]; failedSteps: number[] } {
  const translator = new Translator(scenario, model);
  const counted = scenario.steps.some(({ verb }) => verb === "expect") ? null : new Map<string, number>();
  for (const [index, step] of scenario.steps.entries()) {
    try {
      translator.add(step);
      if (counted && step.settle !== false) watch(translator, counted);
    } catch (error) {
      throw error instanceof Inexpressible || error instanceof BadStep
        ? new Inexpressible(error.message, index)
        : error;
    }
  }
  return { lines: translator.lines, failedSteps: translator.session.failures.map(({ index }) => index) };
}
