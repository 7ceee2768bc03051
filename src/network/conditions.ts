import type { Agent } from "../agent/agent.ts";
import type {
  Connection,
  Frame,
  Network,
  ResponseHead,
  ServerTraits,
  WireError,
  WireListener,
  WireRequest,
} from "../agent/network.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Url } from "../infra/url.ts";
import type { Verbs } from "../scenario/types.ts";
import { matchesMethod, matchesUrlText, splitRouteKey } from "../scenario/url-pattern.ts";

/** What a `network` step says of the requests that match its key. */
export type Condition = Verbs["network"];

/** One request's way to its server and back, under a condition. It stands between the browser and the server. */
class Passage implements Connection, WireListener {
  readonly #ua: Agent;
  readonly #actor: string;
  readonly #listener: WireListener;
  readonly #condition: Condition;
  /** The passages that are open, this one among them for as long as it is. */
  readonly #open: Set<Passage>;
  /** What the server has sent and the browser has yet to get, oldest first. */
  readonly #underWay: (() => void)[] = [];
  readonly #outgoing: Frame[] = [];
  #server: Connection | null = null;

  constructor(
    ua: Agent,
    request: WireRequest,
    listener: WireListener,
    condition: Condition,
    open: Set<Passage>,
  ) {
    this.#ua = ua;
    this.#actor = request.url.href;
    this.#listener = listener;
    this.#condition = condition;
    this.#open = open.add(this);
  }

  start(connect: () => Connection): void {
    this.#after(this.#condition.uploadDelay, "upload", () => {
      if (this.#condition.lose === "request") this.sever("connection-failed");
      else this.#server = connect();
    });
  }

  cancel(): void {
    this.#open.delete(this);
    this.#server?.cancel();
    this.#server = null;
  }

  drain(): void {
    // The rest of the response is on its way, and nothing makes it come sooner.
  }

  transmit(frame: Frame): void {
    this.#outgoing.push(frame);
    this.#after(this.#condition.uploadDelay, "upload", () =>
      this.#server?.transmit?.(this.#outgoing.shift() as Frame),
    );
  }

  sever(reason: WireError): void {
    this.cancel();
    this.#listener.error(reason);
  }

  uploaded(): void {
    this.#listener.uploaded();
  }

  interim(head: ResponseHead): void {
    this.#carry(() => this.#listener.interim(head));
  }

  response(head: ResponseHead): void {
    const isLost = this.#condition.lose === "response";
    this.#carry(() => (isLost ? this.sever("connection-failed") : this.#listener.response(head)));
  }

  data(chunk: Bytes): void {
    this.#carry(() => this.#listener.data(chunk));
  }

  frame(frame: Frame): void {
    this.#carry(() => this.#listener.frame(frame));
  }

  end(encodedSize?: number): void {
    this.#server = null;
    this.#carry(() => {
      this.#open.delete(this);
      this.#listener.end(encodedSize);
    });
  }

  error(reason: WireError): void {
    this.#server = null;
    this.#carry(() => this.sever(reason));
  }

  /** Each job takes the oldest, so that no schedule reorders the parts of a response. */
  #carry(deliver: () => void): void {
    this.#underWay.push(deliver);
    this.#after(this.#condition.delay, "download", () => this.#underWay.shift()?.());
  }

  #after(delay: number | undefined, kind: string, next: () => void): void {
    const { runtime } = this.#ua;
    const queue = () => runtime.soon(this.#actor, kind, () => this.#open.has(this) && next());
    if (delay) runtime.startTimer(delay, queue);
    else queue();
  }
}

/** Whether a request fits a route key as it is written. */
export function matchesKey(key: string, method: string, href: string): boolean {
  const wanted = splitRouteKey(key);
  return matchesMethod(wanted.method, method) && matchesUrlText(wanted.url, href);
}

/** A preflight goes with the request that it is for. */
export function applies(
  { url: key }: Condition,
  { method, url, headers, isPreflight }: WireRequest,
): boolean {
  const meant = (isPreflight && headers.get("access-control-request-method")) || method;
  return matchesKey(key, meant, url.href);
}

/** Slows or loses requests on their way to another network, whatever answers them there. */
export class NetworkConditions implements Network {
  readonly #servers: Network;
  readonly #conditions: Condition[] = [];
  readonly #open = new Set<Passage>();

  constructor(servers: Network) {
    this.#servers = servers;
  }

  /** It wins over the earlier conditions, for as long as it lasts. */
  add(condition: Condition): void {
    this.#conditions.push({ ...condition });
  }

  serverAt(url: Url): ServerTraits {
    return this.#servers.serverAt(url);
  }

  send(ua: Agent, request: WireRequest, listener: WireListener): Connection {
    const condition = this.#take(request);
    if (!condition) return this.#servers.send(ua, request, listener);
    const passage = new Passage(ua, request, listener, condition, this.#open);
    passage.start(() => this.#servers.send(ua, request, passage));
    return passage;
  }

  goOffline(): void {
    for (const passage of [...this.#open]) passage.sever("offline");
  }

  /** A preflight is slowed with its request, but is neither lost nor counted. */
  #take(request: WireRequest): Condition | undefined {
    if (this.#conditions.length === 0) return undefined;
    const condition = this.#conditions.findLast((one) => one.times !== 0 && applies(one, request));
    if (!condition) return undefined;
    const { lose, ...delays } = condition;
    if (!request.isPreflight && condition.times !== undefined) condition.times--;
    if (lose && !request.isPreflight) return condition;
    return delays.uploadDelay || delays.delay ? delays : undefined;
  }
}
