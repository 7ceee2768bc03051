import type { Environment } from "../../agent/environment.ts";
import { present } from "../../agent/errors.ts";
import type { LoadResult } from "../../fetch/elements.ts";
import type { Request } from "../../fetch/request.ts";
import type * as model from "../../service-workers/program.ts";
import { type ServiceWorker, viewOfRegistration, viewOfWorker } from "../../service-workers/records.ts";
import { URL } from "../api/url.ts";
import type { Browser } from "../browser.ts";
import { describeValue } from "../describe.ts";
import { exposeInterfaces, exposeSingleton, interfaceObject } from "../idl/interface.ts";
import { exposeMembers } from "../idl/members.ts";
import { dispatchTrusted, hasListeners } from "../jsdom/events.ts";
import { runClassicScript, scriptFromResponse } from "../scripts/classic.ts";
import { Modules } from "../scripts/modules.ts";
import { WorkerScope } from "../workers/worker-scope.ts";
import { Client, Clients, WindowClient } from "./clients.ts";
import {
  ExtendableEvent,
  ExtendableMessageEvent,
  eventObject,
  FetchEvent,
  InstallEvent,
  SyncEvent,
} from "./events.ts";
import { linkStoredModules } from "./modules.ts";
import { registrationObject, workerObject } from "./objects.ts";
import { promiseFromModel } from "./promises.ts";

const NOT_EXPOSED = ["XMLHttpRequest", "XMLHttpRequestEventTarget", "XMLHttpRequestUpload"];

/** One run of a service worker. https://w3c.github.io/ServiceWorker/#serviceworkerglobalscope-interface */
export class ServiceWorkerScope extends WorkerScope implements model.WorkerProgram {
  readonly worker: ServiceWorker;

  constructor(browser: Browser, environment: Environment, worker: ServiceWorker) {
    super(browser, environment, { name: "", type: worker.type, credentials: "same-origin" });
    this.worker = worker;
    this.enter(() => this.#expose());
  }

  runScript(): string | null {
    const { type, scriptUrl, scriptResourceMap } = this.worker;
    if (type === "module") return this.#runModules();
    const completion = runClassicScript(
      this,
      scriptFromResponse(this.ua, present(scriptResourceMap.get(scriptUrl.href)), {}),
    );
    return completion.ok ? null : describeValue(completion.error);
  }

  listensFor(type: string): boolean {
    return hasListeners(this.global, type);
  }

  dispatch(event: model.ExtendableEvent): void {
    this.enter(() => {
      const isCanceled = !dispatchTrusted(this.global, eventObject(this, event).wrapper);
      if (event.type === "fetch") event.isCanceled = isCanceled;
    });
  }

  skipWaiting(): unknown {
    return promiseFromModel(this, (ua, _, p) => ua.skipWaiting(this.worker, p));
  }

  protected override loadImport(request: Request): LoadResult | null {
    return this.callModel((ua) =>
      ua.fetchImportedScript(this.worker, request, (each) => super.loadImport(each)),
    );
  }

  #runModules(): string | null {
    const script = this.enter(() => linkStoredModules(this));
    if (!script) return "a module does not have the MIME type that it is imported as";
    let thrown: string | null = null;
    Modules.of(this).run(script, (error) => {
      thrown = describeValue(error);
      this.reportException(error);
    });
    return thrown;
  }

  #expose(): void {
    for (const name of NOT_EXPOSED) Reflect.deleteProperty(this.global, name);
    const url = interfaceObject(this, URL);
    for (const name of ["createObjectURL", "revokeObjectURL"]) Reflect.deleteProperty(url, name);
    exposeInterfaces(this, Client, Clients, WindowClient);
    exposeInterfaces(this, ExtendableEvent, ExtendableMessageEvent, FetchEvent, InstallEvent, SyncEvent);
    // https://w3c.github.io/ServiceWorker/#dom-serviceworkerglobalscope-clients
    exposeSingleton(this, "clients", () => new Clients(this));
    const objects = {
      // https://w3c.github.io/ServiceWorker/#dom-serviceworkerglobalscope-registration
      registration: registrationObject(this, viewOfRegistration(this.worker.registration)),
      // https://w3c.github.io/ServiceWorker/#dom-serviceworkerglobalscope-serviceworker
      serviceWorker: workerObject(this, viewOfWorker(this.worker)),
    };
    exposeMembers(this, objects, { attributes: ["registration", "serviceWorker"] });
    exposeMembers<ServiceWorkerScope>(this, this, {
      promises: { skipWaiting: [] },
      handlers: ["install", "activate", "fetch", "message", "messageerror", "sync"],
    });
  }
}
