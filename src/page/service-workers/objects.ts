// The objects that stand for service workers and registrations. A realm has at most one for each.
import { getOrCreate } from "../../infra/lists.ts";
import {
  type JobResult,
  type Registration,
  type RegistrationView,
  slots,
  type ServiceWorker as Worker,
  type WorkerState,
  type WorkerView,
  workerStates,
} from "../../service-workers/records.ts";
import { watchMembers } from "../api/absent-apis.ts";
import { serialize, transferOption } from "../api/structured-clone.ts";
import { defineInterface, delegate, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";
import { promiseAfterActivation, promiseFromModel } from "./promises.ts";

interface ObjectMaps {
  readonly workers: Map<Worker, ServiceWorker>;
  readonly registrations: Map<Registration, ServiceWorkerRegistration>;
}

/** The maps follow the model from the time that they are made. */
function objectMaps(scope: Scope): ObjectMaps {
  return scope.once(objectMaps, () => {
    const maps: ObjectMaps = { workers: new Map(), registrations: new Map() };
    scope.on("service-worker-state", ({ view }) => maps.workers.get(view.worker)?.advance(view.state));
    scope.on("registration-state", ({ registration, target, source }) => {
      const object = maps.registrations.get(registration);
      if (object) object[target] = source && workerObject(scope, source);
    });
    scope.on("updatefound", ({ registration }) => maps.registrations.get(registration)?.fire("updatefound"));
    return maps;
  });
}

/** https://w3c.github.io/ServiceWorker/#get-the-service-worker-object */
export function workerObject(scope: Scope, view: WorkerView): ServiceWorker {
  return getOrCreate(objectMaps(scope).workers, view.worker, () => new ServiceWorker(scope, view)); // 1-3, 2.1-2.3
}

/** https://w3c.github.io/ServiceWorker/#get-the-service-worker-registration-object */
export function registrationObject(scope: Scope, view: RegistrationView): ServiceWorkerRegistration {
  // 1-3, 2.9
  return getOrCreate(objectMaps(scope).registrations, view.registration, () => {
    const object = new ServiceWorkerRegistration(scope, view.registration); // 2.1-2.5
    for (const slot of slots) object[slot] = view[slot] && workerObject(scope, view[slot]); // 2.6-2.8
    return object;
  });
}

export function jobResult(scope: Scope): (result: JobResult) => unknown {
  return (result) => (typeof result === "boolean" ? result : registrationObject(scope, result));
}

export class ServiceWorker extends PlatformObject {
  state: WorkerState;
  readonly #worker: Worker;

  constructor(scope: Scope, { worker, state }: WorkerView) {
    super(scope);
    this.#worker = worker;
    this.state = state;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-serviceworker-scripturl */
  get scriptURL(): string {
    return this.#worker.scriptUrl.href;
  }

  /** https://w3c.github.io/ServiceWorker/#service-worker-postmessage */
  postMessage(message: unknown, transfer: object[]): void {
    const serialized = serialize(message, transfer); // 1-2: the conversion of the argument takes either form
    const { scope } = this;
    if (scope.isGone) throw new DomError("InvalidStateError", "The document is in an invalid state.");
    scope.afterActivation(() =>
      scope.callModel((ua, client) => ua.postMessageToServiceWorker(this.#worker, client, serialized)),
    );
  }

  /** An object that was made after a change was queued has that state already, or a later one. */
  advance(state: WorkerState): void {
    if (workerStates.indexOf(state) < workerStates.indexOf(this.state)) return;
    this.state = state;
    this.fire("statechange");
  }
}

/** An interface that belongs to one registration. */
abstract class RegistrationPart extends PlatformObject {
  readonly registration: Registration;

  constructor(scope: Scope, registration: Registration) {
    super(scope);
    this.registration = registration;
  }
}

export class NavigationPreloadManager extends RegistrationPart {
  enable(): unknown {
    return promiseFromModel(this.scope, (ua, client, p) =>
      ua.enableNavigationPreload(client, this.registration, p),
    );
  }

  disable(): unknown {
    return promiseFromModel(this.scope, (ua, client, p) =>
      ua.disableNavigationPreload(client, this.registration, p),
    );
  }

  setHeaderValue(value: string): unknown {
    return promiseFromModel(this.scope, (ua, client, p) =>
      ua.setNavigationPreloadHeaderValue(client, this.registration, value, p),
    );
  }

  getState(): unknown {
    return promiseFromModel(this.scope, (ua, client, p) =>
      ua.getNavigationPreloadState(client, this.registration, p),
    );
  }
}

export class SyncManager extends RegistrationPart {
  register(tag: string): unknown {
    return promiseAfterActivation(this.scope, (ua, client, p) =>
      ua.registerSync(client, this.registration, tag, p),
    );
  }

  getTags(): unknown {
    return promiseFromModel(this.scope, (ua, client, p) => ua.getSyncTags(client, this.registration, p));
  }
}

export class ServiceWorkerRegistration extends RegistrationPart {
  installing: ServiceWorker | null = null;
  waiting: ServiceWorker | null = null;
  active: ServiceWorker | null = null;
  /** https://w3c.github.io/ServiceWorker/#dom-serviceworkerregistration-navigationpreload */
  readonly navigationPreload: NavigationPreloadManager = new NavigationPreloadManager(
    this.scope,
    this.registration,
  );
  readonly sync: SyncManager = new SyncManager(this.scope, this.registration);

  /** https://w3c.github.io/ServiceWorker/#dom-serviceworkerregistration-updateviacache */
  get updateViaCache(): string {
    return this.registration.updateViaCache;
  }

  update(): unknown {
    const { scope, registration } = this;
    return promiseAfterActivation(
      scope,
      (ua, client, p) => ua.updateMethod(client, registration, p),
      jobResult(scope),
    );
  }

  unregister(): unknown {
    const { scope, registration } = this;
    return promiseAfterActivation(scope, (ua, client, p) => ua.unregisterMethod(client, registration, p));
  }
}

defineInterface(ServiceWorker, {
  name: "ServiceWorker",
  inherits: "EventTarget",
  attributes: ["scriptURL", "state"],
  operations: { postMessage: [idl.any, transferOption] },
  handlers: ["statechange", "error"],
});

defineInterface(NavigationPreloadManager, {
  name: "NavigationPreloadManager",
  promises: { enable: [], disable: [], setHeaderValue: [idl.ByteString], getState: [] },
});

defineInterface(SyncManager, { name: "SyncManager", promises: { register: [idl.DOMString], getTags: [] } });

defineInterface(ServiceWorkerRegistration, {
  name: "ServiceWorkerRegistration",
  inherits: "EventTarget",
  attributes: ["installing", "waiting", "active", "navigationPreload", "sync", "updateViaCache"],
  // https://w3c.github.io/ServiceWorker/#dom-serviceworkerregistration-scope
  delegated: delegate(
    ({ registration }: ServiceWorkerRegistration) => ({ scope: registration.scopeUrl.href }),
    {
      attributes: ["scope"],
    },
  ),
  extend: (scope, prototype) => watchMembers(scope, "ServiceWorkerRegistration", prototype),
  promises: { update: [], unregister: [] },
  handlers: ["updatefound"],
});
