import type { Agent } from "../../agent/agent.ts";
import { LimitExceeded } from "../../agent/errors.ts";
import { type Handler, handlersOf, isRouteFunction } from "../../scenario/handlers.ts";
import type { RouteResponse, Scenario } from "../../scenario/types.ts";
import type { Exchange } from "../exchange.ts";
import { overlay } from "../folder.ts";
import type { Site } from "../site.ts";
import { goesByRealClock, type HandlerFault, thrownFault, timeoutMessage } from "./faults.ts";
import { OpenReplies, quietOf } from "./open-replies.ts";
import { withinRealTime } from "./real-time.ts";
import { Reply } from "./reply.ts";

/** Less than the five seconds that test runners give a test, so that the error names the handler. */
const DEFAULT_TIMEOUT = 4000;

interface Call {
  readonly ua: Agent;
  readonly exchange: Exchange;
  readonly handler: Handler;
  readonly key: string;
  /** Whether a script is blocked on it, as on a synchronous `XMLHttpRequest`. */
  readonly blocks: boolean;
  readonly isLongPoll: boolean;
  readonly serve: (response: RouteResponse) => void;
}

interface Answer {
  readonly asked: string;
  /** A long poll has none yet. */
  readonly response?: RouteResponse;
  readonly fault?: HandlerFault | undefined;
  readonly isOverdue?: boolean;
  readonly end?: Reply["end"];
}

function askedOf({ request }: Exchange): string {
  return `${request.method} ${request.url.href}`;
}

/**
 * Work on an agent whose routes may have handlers. It yields when the agent has paused for one, and then
 * `HandlerCalls.answer` must be awaited before it goes on.
 */
export type Pausing<Result = void> = Generator<void, Result, void>;

/**
 * The calls that one run makes to its routes' handlers. The whole agent pauses for each, so that the answer comes at
 * the same point as a written response would, however long it really takes.
 *
 * A script that is blocked on a request cannot pause. Then the run starts again, and is given the answers so far.
 */
export class HandlerCalls {
  /** The real date, if there is an app among the handlers: its cookies and tokens go by that. */
  readonly startTime: number | undefined;
  readonly #timeout: number;
  readonly #canRestart: boolean;
  readonly #answers: Answer[] = [];
  readonly #open = new OpenReplies();
  #faults: HandlerFault[] = [];
  #checksDates: boolean;
  #used = 0;
  #waiting: Call | undefined;
  #other: { wait: () => Promise<void>; next: (() => void) | undefined } | undefined;

  constructor(handlers: readonly Handler[], { live, chosenTime, routeTimeout = DEFAULT_TIMEOUT }: Site) {
    this.startTime = handlers.every(isRouteFunction) ? undefined : Date.now();
    this.#checksDates = chosenTime === undefined && this.startTime === undefined;
    this.#timeout = routeTimeout;
    this.#canRestart = live === undefined;
  }

  /** Whether a response is still open, to which a handler may have written. */
  get hasStreams(): boolean {
    return !this.#open.isEmpty;
  }

  /** A request has reached a route. Its own keys, such as `delay`, win over those of the handler's answer. */
  ask(
    ua: Agent,
    exchange: Exchange,
    { handler, longPoll = false, ...own }: RouteResponse & { handler: Handler },
    key: string,
    serve: (response: RouteResponse) => void,
  ): void {
    this.#waiting = {
      ua,
      exchange,
      handler,
      key,
      blocks: ua.runtime.isBlocked,
      isLongPoll: longPoll && !ua.runtime.isBlocked,
      serve: (response) => serve({ ...response, ...own, headers: overlay(response.headers, own.headers) }),
    };
    if (this.#used < this.#answers.length) this.#serve();
    else ua.runtime.isPaused = true;
  }

  /** Pauses the agent for something other than a handler. `next` is the first thing that happens after that. */
  pauseUntil(ua: Agent, wait: () => Promise<void>, next?: () => void): void {
    this.#other = { wait, next };
    ua.runtime.isPaused = true;
  }

  /** Gets the answer that the agent has paused for. Says whether the run must start again with a new agent. */
  async answer(): Promise<"resume" | "restart"> {
    const call = this.#waiting;
    if (call?.blocks && (this.#open.wasUsed || !this.#canRestart)) {
      const message = `${askedOf(call.exchange)} is synchronous, and a handler cannot answer it in a run that has a live server, or after a handler has kept a response open; give it a route with a body or a dir`;
      const response = { fail: true };
      this.#answers.push({ asked: askedOf(call.exchange), response, fault: { message, stack: [] } });
      return "resume";
    }
    if (call) this.#answers.push(await this.#call(call));
    await this.#other?.wait();
    await this.#open.gather();
    return call?.blocks ? "restart" : "resume";
  }

  /** Gives the paused agent what `answer` got. Throws `LimitExceeded` if the handler took too long. */
  resume(ua: Agent): void {
    ua.runtime.isPaused = false;
    const next = this.#other?.next;
    this.#other = undefined;
    next?.();
    if (this.#waiting) this.#serve();
    this.#faults.push(...this.#open.flush());
  }

  /** Makes ready for a new agent, which will ask for the same again. */
  rewind(): void {
    this.hangUp();
    this.#used = 0;
    this.#waiting = undefined;
    this.#faults = [];
  }

  /** The faults since the last call. */
  takeFaults(): HandlerFault[] {
    return this.#faults.splice(0);
  }

  hangUp(): void {
    this.#open.hangUp();
  }

  #serve(): void {
    const [call, answer] = [this.#waiting, this.#answers[this.#used++]];
    this.#waiting = undefined;
    if (!call || answer?.asked !== askedOf(call.exchange))
      throw new Error("A run that was started again has asked its handlers for something else");
    const { response, fault, isOverdue, end } = answer;
    if (response) call.serve(response);
    else call.exchange.arrive(call.key);
    if (end?.type === "error") call.ua.warn(end.reason, `${call.exchange.request.url.href}: ${end.detail}`);
    if (fault && isOverdue) throw new LimitExceeded(fault.message);
    if (fault) this.#faults.push(fault);
  }

  async #call({ ua, exchange, handler, key, isLongPoll, serve }: Call): Promise<Answer> {
    const ask = await (await import("./ask.ts")).askerFor(handler);
    const asked = askedOf(exchange);
    const what = `the handler of ${key}, asked for ${asked},`;
    const reply = new Reply(exchange.request.method);
    ask(ua, exchange.request, reply).catch((error: unknown) => reply.fail(error));
    if (isLongPoll) await quietOf([reply]);
    else await withinRealTime(this.#timeout, reply.ready);
    if (isLongPoll && !reply.isReady) {
      this.#open.add(ua, exchange, { what, reply, serve });
      return { asked };
    }
    if (!reply.isReady) {
      reply.controller.abort();
      const fault = { message: timeoutMessage(what, reply, this.#timeout), stack: [] };
      return { asked, response: { fail: true }, fault, isOverdue: true };
    }
    if (reply.isStreaming) this.#open.add(ua, exchange, { what, reply, serve: undefined });
    if (reply.thrown) reply.controller.abort();
    const fault = reply.thrown && thrownFault(what, reply.thrown.error);
    const response = reply.takeResponse();
    this.#checkDates(ua, what, response);
    return { asked, response, fault, end: reply.end };
  }

  #checkDates(ua: Agent, what: string, response: RouteResponse): void {
    const { epoch } = ua.runtime.clock;
    if (!this.#checksDates || !goesByRealClock(response, epoch)) return;
    this.#checksDates = false;
    process.emitWarning(
      `${what} gave a date that is long past for the browser, whose clock starts at ${new Date(epoch).toISOString()}; ` +
        "to start it at the real date, pass startTime: new Date()",
      "UasimWarning",
    );
  }
}

/** For one run of a scenario, if it has a handler, or a live server that needs the thread. */
export function callsFor({ routes }: Pick<Scenario, "routes">, site: Site = {}): HandlerCalls | undefined {
  const handlers = handlersOf(routes);
  return handlers.length > 0 || (site.live && site.sharesThread)
    ? new HandlerCalls(handlers, site)
    : undefined;
}

/** Does work that has no handlers to wait for. */
export function withoutPauses<Result>(work: Pausing<Result>): Result {
  const next = work.next();
  if (next.done) return next.value;
  throw new Error("A run paused for a route's handler, and its caller cannot wait");
}
