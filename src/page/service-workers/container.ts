import type { RegistrationOptions } from "../../service-workers/container.ts";
import { type RegistrationView, viewOfWorker, type WorkerView } from "../../service-workers/records.ts";
import { deliverMessage } from "../api/messaging.ts";
import type { Serialized } from "../api/structured-clone.ts";
import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { defineAccessor } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { getEventHandler, setEventHandler } from "../jsdom/events.ts";
import type { Deferred } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import type { WindowScope } from "../window/window-scope.ts";
import {
  jobResult,
  NavigationPreloadManager,
  registrationObject,
  ServiceWorker,
  ServiceWorkerRegistration,
  SyncManager,
  workerObject,
} from "./objects.ts";
import { frozenArray, promiseAfterActivation, promiseFromModel } from "./promises.ts";

class ServiceWorkerContainer extends PlatformObject {
  #controller: ServiceWorker | null;
  #ready: Deferred | null = null;
  /** The client message queue, until it is enabled. */
  #heldMessages: (() => void)[] | null = [];

  constructor(scope: Scope) {
    super(scope);
    const worker = scope.environment.activeServiceWorker;
    this.#controller = worker && workerObject(scope, viewOfWorker(worker));
    scope.on("registration-ready", ({ view }) =>
      this.#ready?.resolve(registrationObject(scope, view).wrapper),
    );
    scope.on("controllerchange", ({ controller }) => {
      this.#controller = controller && workerObject(scope, controller);
      this.fire("controllerchange");
    });
    const waiters =
      scope.environment.document?.isCompletelyLoaded === false &&
      (scope as WindowScope).loading.afterContentLoaded;
    if (waiters) waiters.push(() => this.startMessages());
    else this.startMessages();
  }

  /** https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-controller */
  get controller(): ServiceWorker | null {
    return this.scope.isGone ? null : this.#controller; // 1-3: as in browsers, it changes in the task that fires the event
  }

  get ready(): unknown {
    if (this.#ready === null) {
      this.#ready = this.scope.defer();
      this.scope.callModel((ua, client) => ua.checkRegistrationReady(client));
    }
    return this.#ready.promise;
  }

  get onmessage(): unknown {
    return getEventHandler(this.wrapper, "message");
  }

  set onmessage(handler: unknown) {
    setEventHandler(this.wrapper, "message", handler);
    this.startMessages();
  }

  register(url: string, options: RegistrationOptions): unknown {
    const { scope } = this;
    return promiseAfterActivation(
      scope,
      (ua, client, p) => ua.registerMethod(client, url, options, p),
      jobResult(scope),
    );
  }

  getRegistration(url: string): unknown {
    return promiseFromModel<RegistrationView | undefined>(
      this.scope,
      (ua, client, p) => ua.getRegistrationMethod(client, url, p),
      (view) => view && registrationObject(this.scope, view),
    );
  }

  getRegistrations(): unknown {
    const { scope } = this;
    return promiseFromModel<RegistrationView[]>(
      scope,
      (ua, client, p) => ua.getRegistrationsMethod(client, p),
      (views) =>
        frozenArray(
          scope,
          views.map((view) => registrationObject(scope, view)),
        ),
    );
  }

  /** https://w3c.github.io/ServiceWorker/#dom-serviceworkercontainer-startmessages */
  startMessages(): void {
    for (const deliver of this.#heldMessages ?? []) this.scope.queueTask(deliver);
    this.#heldMessages = null;
  }

  receive(sender: WorkerView, message: Serialized): void {
    const { scope } = this;
    const deliver = (): void =>
      deliverMessage(scope, this.wrapper, message, {
        origin: sender.worker.scriptUrl.origin.serialized,
        source: workerObject(scope, sender).wrapper,
      });
    if (this.#heldMessages === null) scope.queueTask(deliver);
    else this.#heldMessages.push(deliver);
  }
}

const registrationOptions = idl.dictionary("RegistrationOptions", {
  scope: idl.USVString,
  type: idl.enumeration("WorkerType", "classic", "module"),
  updateViaCache: idl.enumeration("ServiceWorkerUpdateViaCache", "imports", "all", "none"),
});

defineInterface(ServiceWorkerContainer, {
  name: "ServiceWorkerContainer",
  inherits: "EventTarget",
  attributes: ["controller", "ready"],
  writable: { onmessage: idl.any },
  operations: { startMessages: [] },
  promises: {
    register: [idl.USVString, registrationOptions],
    getRegistration: [idl.optional(idl.USVString, "")],
    getRegistrations: [],
  },
  handlers: ["controllerchange", "messageerror"],
});

function containerOf(scope: Scope): ServiceWorkerContainer {
  return scope.once(containerOf, () => new ServiceWorkerContainer(scope));
}

/** Gives a navigator's prototype its attribute. https://w3c.github.io/ServiceWorker/#navigator-service-worker-attribute */
export function addServiceWorkerAttribute(scope: Scope, prototype: object): void {
  if (!scope.ua.isServiceWorkerContainerExposed(scope.environment)) return;
  defineAccessor(scope, prototype, "serviceWorker", () => {
    if (!scope.environment.origin.isOpaque) return containerOf(scope);
    throw new DomError(
      "SecurityError",
      "Service worker is disabled because the context is sandboxed and lacks the 'allow-same-origin' flag.",
    );
  });
}

export function exposeServiceWorkers(scope: Scope): void {
  if (!scope.environment.isSecureContext) return;
  exposeInterfaces(
    scope,
    NavigationPreloadManager,
    ServiceWorker,
    ServiceWorkerContainer,
    ServiceWorkerRegistration,
    SyncManager,
  );
  scope.on("service-worker-message", ({ source, message }) =>
    containerOf(scope).receive(source, message as Serialized),
  );
}
