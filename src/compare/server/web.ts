import type { WireRequest } from "../../agent/network.ts";
import type { SeenRequest } from "../../browsers/observation.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { parseUrl } from "../../infra/url.ts";
import { createModel } from "../../model.ts";
import { requestReport } from "../../runner/result.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import { Session } from "../../session/session.ts";
import { Calendar } from "./calendar.ts";
import type { IncomingRequest, Responder } from "./http1.ts";
import { withLeeway } from "./lifetimes.ts";
import { withoutScriptPlace } from "./reports.ts";

const NOT_FOUND = {
  status: 404,
  statusText: "Not Found",
  headers: HeaderList.from([["Content-Length", "0"]]),
};

/**
 * A scenario's routes, served to a real browser. The simulated servers answer, in a session that has no
 * tabs, so turns, holds and delays are those of the model's run. Their clock moves only when it is told to.
 */
export class ServedWeb {
  readonly #session: Session;
  readonly #calendar: Calendar;
  readonly #duration: number;
  /** Whether a refusal, which closes its connection, could change what a route does. */
  readonly #watchesReuse: boolean;
  readonly #isNoise: (request: WireRequest) => boolean;
  readonly #arrivalOf: (request: WireRequest) => number;

  /**
   * `isNoise` picks out the requests that a browser makes for itself. `duration` is on the scenario's clock, and so is
   * the time that `arrivalOf` gives, until which a request waits.
   */
  constructor(
    { routes = [] }: Scenario,
    isNoise: (request: WireRequest) => boolean,
    duration = 0,
    arrivalOf: (request: WireRequest) => number = () => 0,
  ) {
    this.#arrivalOf = arrivalOf;
    this.#duration = duration;
    this.#watchesReuse = routes.some(({ responses }) => responses.some(({ drop }) => drop));
    this.#session = new Session({ routes }, createModel());
    this.#calendar = new Calendar(this.#session.ua.runtime.clock.epoch);
    this.#isNoise = isNoise;
  }

  get requests(): SeenRequest[] {
    return this.#session.traffic.served.map(requestReport);
  }

  get now(): number {
    return this.#session.ua.now;
  }

  /** When the next delayed response is due. */
  get nextDue(): number {
    return this.#session.ua.runtime.clock.nextDue;
  }

  hasHttp2(host: string): boolean {
    const url = parseUrl(`https://${host}/`);
    return url !== null && this.#session.network.serverAt(url).protocol === "h2";
  }

  receive(incoming: IncomingRequest, scheme: string, responder: Responder): void {
    const { method, target, headers, body } = withoutScriptPlace(incoming);
    const { ua } = this.#session;
    const url = parseUrl(`${scheme}://${headers.get("host")}${target}`);
    const id = ua.nextId();
    const request = url && {
      id,
      fetch: id,
      isPreflight: false,
      method,
      url,
      headers: this.#calendar.fromBrowser(headers),
      body,
      isReused: responder.isReused,
    };
    if (!request) return responder.refuse();
    this.#admit(request, responder);
    ua.runtime.settle();
  }

  #admit(request: WireRequest, responder: Responder): void {
    const { ua, network } = this.#session;
    const { method } = request;
    const delay = this.#arrivalOf(request) - this.now;
    if (delay > 0 && Number.isFinite(delay)) {
      const timer = ua.runtime.startTimer(delay, () => this.#admit(request, responder));
      return responder.onHangUp(() => (timer.fire = null));
    }
    if (!ua.online) return responder.refuse();
    if (delay > 0 || this.#isNoise(request))
      return this.#watchesReuse ? responder.writer(method, () => {}).response(NOT_FOUND) : responder.refuse();
    const writer = responder.writer(method, (frame) => {
      connection.transmit?.(frame);
      ua.runtime.settle();
    });
    const connection = network.send(ua, request, {
      ...writer,
      response: (head) =>
        writer.response({
          ...head,
          headers: this.#calendar.forBrowser(withLeeway(head.headers, this.#duration)),
        }),
    });
    responder.onHangUp(() => writer.isWhole() || connection.cancel());
  }

  advanceTo(time: number): void {
    if (time > this.now) this.#session.ua.runtime.advance(time - this.now);
  }

  /** Carries out a step of the world's, or checks an expectation about requests, and tells whether it held. */
  perform(step: Step<"release" | "push" | "offline" | "online" | "expect">): boolean {
    return this.#session.perform({ ...step, settle: true }) === undefined;
  }
}
