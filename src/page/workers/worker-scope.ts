import { URL } from "whatwg-url";
import type { Environment } from "../../agent/environment.ts";
import type { LoadResult } from "../../fetch/elements.ts";
import type { Request } from "../../fetch/request.ts";
import type { Url } from "../../infra/url.ts";
import { watchGlobals } from "../api/absent-apis.ts";
import { exposeCommonApis } from "../api/global-scope.ts";
import { type ChannelEnd, MessagePort } from "../api/messaging.ts";
import { WorkerNavigator } from "../api/navigator.ts";
import { QuotaExceededError } from "../api/quota-exceeded-error.ts";
import { serialize, transferOption } from "../api/structured-clone.ts";
import type { Browser } from "../browser.ts";
import { describeValue } from "../describe.ts";
import { fetchSynchronously } from "../fetch/synchronous.ts";
import {
  createInterface,
  defineInterface,
  delegate,
  exposeInterfaces,
  exposeSingleton,
  PlatformObject,
} from "../idl/interface.ts";
import { defineValue, exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { fireEvent } from "../jsdom/events.ts";
import { setUpGlobal } from "../jsdom/globals.ts";
import { domInterface, exposeDomInterfaces } from "../jsdom/interfaces.ts";
import { DomError, type ErrorDetails, Scope } from "../scope.ts";
import { evaluateClassicScript, hasJavaScriptType, scriptFromResponse } from "../scripts/classic.ts";

export interface WorkerOptions {
  name: string;
  type: "classic" | "module";
  credentials: string;
  /** A dedicated worker's end of the channel to its `Worker` object. */
  end?: ChannelEnd;
  /** Hears of the errors that the worker does not handle. */
  onError?(details: ErrorDetails, shown: ErrorDetails): void;
}

const globalNames = {
  "dedicated-worker": "DedicatedWorkerGlobalScope",
  "shared-worker": "SharedWorkerGlobalScope",
  "service-worker": "ServiceWorkerGlobalScope",
};

function failedToLoad({ href }: Url): DomError {
  return new DomError("NetworkError", `The script at '${href}' failed to load.`);
}

class WorkerLocation extends PlatformObject {
  readonly url = new URL(this.scope.url.href);
}

defineInterface(WorkerLocation, {
  name: "WorkerLocation",
  delegated: delegate(({ url }: WorkerLocation) => url, {
    attributes: ["href", "origin", "protocol", "host", "hostname", "port", "pathname", "search", "hash"],
    stringifier: true,
  }),
});

/** https://html.spec.whatwg.org/multipage/workers.html#the-workerglobalscope-common-interface */
export class WorkerScope extends Scope {
  readonly options: WorkerOptions;
  #closing = false;

  constructor(browser: Browser, environment: Environment, options: WorkerOptions) {
    super(browser, environment);
    this.options = options;
    this.enter(() => {
      exposeDomInterfaces(this, "worker");
      this.#setUpGlobal();
      exposeCommonApis(this);
    });
  }

  quotaExceededError({ message, fields }: DomError): unknown {
    return new QuotaExceededError(this, message, fields).wrapper;
  }

  override errorWentUnhandled(details: ErrorDetails, shown: ErrorDetails): void {
    if (this.options.onError === undefined) super.errorWentUnhandled(details, shown);
    else this.options.onError(details, shown);
  }

  /** Hands a shared worker the end of a new owner's channel. */
  connect(end: ChannelEnd): void {
    this.queueTask(() => {
      const port = new MessagePort(this, end).wrapper;
      fireEvent(this.global, "connect", {
        as: "MessageEvent",
        data: "",
        source: port,
        ports: Object.freeze(this.createArray([port])),
      });
    });
  }

  importScripts(...inputs: string[]): void {
    if (this.options.type === "module") throw new TypeError("Module scripts don't support importScripts().");
    for (const url of inputs.map((input) => this.requireUrl(input, `The URL '${input}' is invalid.`))) {
      const script = scriptFromResponse(this.ua, this.#fetchImport(url), {});
      const completion = evaluateClassicScript(this, script);
      if (completion.ok) continue;
      if (!script.muted) throw completion.error;
      this.explain({ name: "NetworkError", message: `${url.href} threw ${describeValue(completion.error)}` });
      throw failedToLoad(url);
    }
  }

  postMessage(message: unknown, transfer: object[]): void {
    this.options.end?.post(serialize(message, transfer));
  }

  /** The running task goes on to its end. */
  close(): void {
    if (!this.#closing) this.ua.runtime.queueMicrotask(() => this.ua.terminateWorker(this.environment));
    this.#closing = true;
  }

  protected loadImport(request: Request): LoadResult | null {
    return fetchSynchronously(this, request);
  }

  #fetchImport(url: Url): LoadResult {
    const request = this.ua.createElementRequest(this.environment, url, {
      url: url.href,
      destination: "script",
      initiatorType: "other",
    });
    request.credentialsMode = "same-origin";
    const result = this.loadImport(request);
    if (result?.ok && hasJavaScriptType(this.ua, result)) return result;
    if (result?.ok)
      this.explain({ name: "NetworkError", message: `${url.href} does not have a JavaScript MIME type` });
    throw failedToLoad(url);
  }

  #setUpGlobal(): void {
    const kind = this.environment.kind as keyof typeof globalNames;
    const [isDedicated, isShared] = [kind === "dedicated-worker", kind === "shared-worker"];
    const common = createInterface(this, "WorkerGlobalScope", domInterface(this, "EventTarget"));
    const own = createInterface(this, globalNames[kind], common);
    Object.setPrototypeOf(own.prototype, watchGlobals(this, common.prototype));
    for (const each of [common, own]) defineValue(this.global, each.name, each, false);
    setUpGlobal(this, own.prototype);
    exposeMembers(
      this,
      { self: this.global, name: this.options.name },
      { replaceable: isDedicated || isShared ? ["self", "name"] : ["self"] },
    );
    exposeMembers<WorkerScope>(this, this, {
      operations: {
        importScripts: [idl.variadic(idl.USVString)],
        ...((isDedicated || isShared) && { close: [] }),
        ...(isDedicated && { postMessage: [idl.any, transferOption] }),
      },
      handlers: [
        "error",
        "unhandledrejection",
        "rejectionhandled",
        "online",
        "offline",
        ...(isDedicated ? ["message", "messageerror"] : []),
        ...(isShared ? ["connect"] : []),
      ],
    });
    exposeInterfaces(this, WorkerLocation, WorkerNavigator);
    exposeSingleton(this, "navigator", () => new WorkerNavigator(this));
    exposeSingleton(this, "location", () => new WorkerLocation(this));
  }
}
