import { clientIdOf } from "../../service-workers/environments.ts";
import type { ClientType, ClientView } from "../../service-workers/program.ts";
import type { ServiceWorker } from "../../service-workers/records.ts";
import { serialize, transferOption } from "../api/structured-clone.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";
import { frozenArray, promiseFromModel } from "./promises.ts";

/** The global scope of a service worker, as its objects see it. */
export interface ScopeOfWorker extends Scope {
  readonly worker: ServiceWorker;
}

export function clientObject(scope: ScopeOfWorker, view: ClientView): Client {
  return view.client.document === null ? new Client(scope, view) : new WindowClient(scope, view);
}

export class Client extends PlatformObject {
  declare readonly scope: ScopeOfWorker;
  readonly view: ClientView;

  constructor(scope: ScopeOfWorker, view: ClientView) {
    super(scope);
    this.view = view;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-client-url */
  get url(): string {
    const { document, creationUrl } = this.view.client;
    return (document?.url.scheme === "about" ? document.url : creationUrl).href;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-client-frametype */
  get frameType(): string {
    return this.view.frameType;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-client-id */
  get id(): string {
    return clientIdOf(this.view.client);
  }

  get type(): string {
    return this.scope.callModel((ua) => ua.getClientType(this.view.client));
  }

  /** https://w3c.github.io/ServiceWorker/#client-postmessage */
  postMessage(message: unknown, transfer: object[]): void {
    const serialized = serialize(message, transfer); // 1-2: the conversion of the argument takes either form
    this.scope.callModel((ua) => ua.postMessageToClient(this.scope.worker, this.view.client, serialized));
  }
}

export class WindowClient extends Client {
  /** https://w3c.github.io/ServiceWorker/#dom-windowclient-ancestororigins */
  readonly ancestorOrigins: object = frozenArray(this.scope, this.view.ancestorOrigins ?? []);

  /** https://w3c.github.io/ServiceWorker/#dom-windowclient-visibilitystate */
  get visibilityState(): unknown {
    return this.view.visibilityState;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-windowclient-focused */
  get focused(): unknown {
    return this.view.focused;
  }

  focus(): never {
    throw new DomError("InvalidAccessError", "Not allowed to focus a window.");
  }

  navigate(url: string): unknown {
    const { scope } = this;
    return promiseFromModel<ClientView | null>(
      scope,
      (ua, _, p) => ua.navigateClient(scope.worker, this.view.client, url, p),
      (view) => view && clientObject(scope, view),
    );
  }
}

export class Clients extends PlatformObject {
  declare readonly scope: ScopeOfWorker;

  get(id: string): unknown {
    const { scope } = this;
    return promiseFromModel<ClientView | undefined>(
      scope,
      (ua, client, p) =>
        ua.runtime.begin(client.label, "get-client", ua.getClientMethod(scope.worker, id, p)),
      (view) => view && clientObject(scope, view),
    );
  }

  matchAll(options: { includeUncontrolled?: boolean; type?: ClientType | "all" }): unknown {
    const { scope } = this;
    return promiseFromModel<ClientView[]>(
      scope,
      (ua, _, p) => ua.matchAllClients(scope.worker, options, p),
      (views) =>
        frozenArray(
          scope,
          views.map((view) => clientObject(scope, view)),
        ),
    );
  }

  openWindow(url: string): never {
    if (this.scope.parseUrl(url) === null) throw new TypeError(`'${url}' is not a valid URL.`);
    throw new DomError("InvalidAccessError", "Not allowed to open a window.");
  }

  claim(): unknown {
    return promiseFromModel(this.scope, (ua, _, p) => ua.claimClients(this.scope.worker, p));
  }
}

defineInterface(Client, {
  name: "Client",
  attributes: ["url", "frameType", "id", "type"],
  operations: { postMessage: [idl.any, transferOption] },
});

defineInterface(WindowClient, {
  name: "WindowClient",
  attributes: ["visibilityState", "focused", "ancestorOrigins"],
  promises: { focus: [], navigate: [idl.USVString] },
});

const queryOptions = idl.dictionary("ClientQueryOptions", {
  includeUncontrolled: idl.boolean,
  type: idl.enumeration("ClientType", "window", "worker", "sharedworker", "all"),
});

defineInterface(Clients, {
  name: "Clients",
  promises: { get: [idl.DOMString], matchAll: [queryOptions], openWindow: [idl.USVString], claim: [] },
});
