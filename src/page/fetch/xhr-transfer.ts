import type { Timer } from "../../agent/clock.ts";
import type { FetchController } from "../../fetch/records.ts";
import type { Request } from "../../fetch/request.ts";
import type { Response } from "../../fetch/response.ts";
import type { Bytes } from "../../infra/bytes.ts";
import type { Scope } from "../scope.ts";

export type Failure = "error" | "abort" | "timeout";

export interface TransferClient {
  uploaded(length: number): void;
  uploadEnded(): void;
  responded(response: Response): void;
  received(chunk: Bytes): void;
  ended(): void;
  /** With null, it ends with no event but `loadend`. */
  failed(failure: Failure | null): void;
}

/** The fetch behind one asynchronous `send()`. Once it is stopped, its client hears no more. */
export class XhrTransfer {
  readonly #scope: Scope;
  readonly #request: Request;
  readonly #client: TransferClient;
  readonly #controller: FetchController;
  readonly #startTime: number;
  #timer: Timer | null = null;
  #stopped = false;

  constructor(scope: Scope, request: Request, client: TransferClient) {
    this.#scope = scope;
    this.#request = request;
    this.#client = client;
    this.#startTime = scope.ua.now;
    this.#controller = scope.ua.fetch(request, {
      processRequestBodyChunkLength: (length) => this.#tell(() => client.uploaded(length)),
      processRequestEndOfBody: () => this.#tell(() => client.uploadEnded()),
      processResponse: (response) => this.#tell(() => this.#read(response)),
    });
  }

  /** The time counts from the start of the fetch. 0 is none. */
  setTimeout(timeout: number): void {
    if (this.#timer !== null) this.#timer.fire = null;
    if (timeout === 0 || this.#stopped) return;
    const delay = Math.max(0, this.#startTime + timeout - this.#scope.ua.now);
    this.#timer = this.#scope.startTimer(delay, () => this.#tell(() => this.#fail("timeout")));
  }

  stop(how: "abort" | "terminate" | "finish"): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.setTimeout(0);
    if (how === "abort") this.#scope.ua.abortFetchController(this.#controller);
    if (how === "terminate") this.#scope.ua.terminateFetchController(this.#controller);
  }

  #tell(steps: () => void): void {
    if (!this.#stopped) this.#scope.enter(steps);
  }

  #fail(failure: Failure): void {
    this.stop(failure === "timeout" ? "terminate" : "finish");
    this.#client.failed(this.#scope.ua.firesXhrFailureEvent(this.#request) ? failure : null);
  }

  #read(response: Response): void {
    if (response.error !== null) return this.#fail(response.error.reason === "aborted" ? "abort" : "error");
    this.#client.responded(response);
    const end = () => {
      this.stop("finish");
      this.#client.ended();
    };
    if (response.body === null) return this.#tell(end);
    const { ua, environment } = this.#scope;
    ua.incrementallyReadBody(response.body, {
      destination: environment,
      actor: environment.label,
      processBodyChunk: (bytes) => this.#tell(() => this.#client.received(bytes)),
      processEndOfBody: () => this.#tell(end),
      processBodyError: () => this.#tell(() => this.#fail("error")),
    });
  }
}
