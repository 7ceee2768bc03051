/** The bindings of the Cache API. Its steps are in `storage/caches`. */
import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Settlers } from "../../agent/host.ts";
import type { RequestInfo, RequestObject, ResponseObject } from "../../fetch/api/objects.ts";
import type {
  CacheQueryOptions,
  MultiCacheQueryOptions,
  RequestResponseList,
} from "../../storage/caches/records.ts";
import { Request, requestInfo } from "../fetch/request.ts";
import { Response } from "../fetch/response.ts";
import { scriptRealmOf } from "../fetch/script-realm.ts";
import { failedTo } from "../idl/calls.ts";
import { defineInterface, exposeInterfaces, instanceOf, PlatformObject } from "../idl/interface.ts";
import { defineAccessor, toPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";

/** Calls one of the model's methods with a new promise. `wrap` makes the page's value of the model's. */
function promised<Value>(
  scope: Scope,
  method: string,
  call: (ua: Agent, client: Environment, promise: Settlers<Value>) => void,
  wrap: (value: Value) => unknown = (value) => value,
): Promise<unknown> {
  const { promise, resolve, reject } = scope.defer();
  const toReason = (error: unknown) => {
    const isOwn = error instanceof WebException && error.reason === "cache-refused";
    return scope.toPageError(error, isOwn ? failedTo.execute(method, "Cache") : undefined);
  };
  scope.callModel((ua, client) =>
    call(ua, client, {
      resolve: (value) => scope.enter(() => resolve(toPage(scope, wrap(value)))),
      reject: (error) => scope.enter(() => reject(toReason(error))),
    }),
  );
  return promise;
}

const responseOf = (scope: Scope) => (object?: ResponseObject) => object && new Response(scope, object);

class Cache extends PlatformObject {
  readonly #list: RequestResponseList;

  constructor(scope: Scope, list: RequestResponseList) {
    super(scope);
    this.#list = list;
  }

  match(request: RequestInfo, options: CacheQueryOptions): Promise<unknown> {
    return promised<ResponseObject | undefined>(
      this.scope,
      "match",
      (ua, client, promise) => ua.cacheMatch(client, this.#list, request, options, promise),
      responseOf(this.scope),
    );
  }

  matchAll(request: RequestInfo | undefined, options: CacheQueryOptions): Promise<unknown> {
    return promised<ResponseObject[]>(
      this.scope,
      "matchAll",
      (ua, client, promise) => ua.cacheMatchAll(client, this.#list, request, options, promise),
      (objects) => this.#frozen(objects.map(responseOf(this.scope))),
    );
  }

  add(request: RequestInfo): Promise<unknown> {
    return promised(this.scope, "add", (ua, client, promise) =>
      ua.cacheAdd(client, this.#list, request, promise),
    );
  }

  addAll(requests: RequestInfo[]): Promise<unknown> {
    return promised(this.scope, "addAll", (ua, client, promise) =>
      ua.cacheAddAll(client, this.#list, requests, promise),
    );
  }

  put(request: RequestInfo, { object }: Response): Promise<unknown> {
    return promised(this.scope, "put", (ua, client, promise) =>
      ua.cachePut(client, this.#list, request, object, promise, scriptRealmOf(this.scope)),
    );
  }

  delete(request: RequestInfo, options: CacheQueryOptions): Promise<unknown> {
    return promised(this.scope, "delete", (ua, client, promise) =>
      ua.cacheDelete(client, this.#list, request, options, promise),
    );
  }

  keys(request: RequestInfo | undefined, options: CacheQueryOptions): Promise<unknown> {
    return promised<RequestObject[]>(
      this.scope,
      "keys",
      (ua, client, promise) => ua.cacheKeys(client, this.#list, request, options, promise),
      (objects) => this.#frozen(objects.map((object) => new Request(this.scope, object))),
    );
  }

  #frozen(items: unknown[]): unknown {
    return Object.freeze(toPage(this.scope, items));
  }
}

const queryOptions = idl.dictionary("CacheQueryOptions", {
  ignoreMethod: idl.boolean,
  ignoreSearch: idl.boolean,
  ignoreVary: idl.boolean,
});

defineInterface(Cache, {
  name: "Cache",
  promises: {
    match: [requestInfo, queryOptions],
    matchAll: [idl.optional(requestInfo), queryOptions],
    add: [requestInfo],
    addAll: [idl.sequence(requestInfo)],
    put: [requestInfo, instanceOf(Response)],
    delete: [requestInfo, queryOptions],
    keys: [idl.optional(requestInfo), queryOptions],
  },
});

class CacheStorage extends PlatformObject {
  match(request: RequestInfo, options: MultiCacheQueryOptions): Promise<unknown> {
    return promised<ResponseObject | undefined>(
      this.scope,
      "match",
      (ua, client, promise) => ua.cacheStorageMatch(client, request, options, promise),
      responseOf(this.scope),
    );
  }

  has(name: string): Promise<unknown> {
    return this.#later((ua, client) => ua.cacheStorageHas(client, name));
  }

  open(name: string): Promise<unknown> {
    return this.#later((ua, client) => new Cache(this.scope, ua.cacheStorageOpen(client, name)));
  }

  delete(name: string): Promise<unknown> {
    return this.#later((ua, client) => ua.cacheStorageDelete(client, name));
  }

  keys(): Promise<unknown> {
    return this.#later((ua, client) => ua.cacheStorageKeys(client));
  }

  #later(call: (ua: Agent, client: Environment) => unknown): Promise<unknown> {
    const { promise, resolve } = this.scope.defer();
    const answer = this.scope.callModel(call);
    this.scope.queueTask(() => resolve(toPage(this.scope, answer)));
    return promise;
  }
}

defineInterface(CacheStorage, {
  name: "CacheStorage",
  promises: {
    match: [
      requestInfo,
      idl.dictionary("MultiCacheQueryOptions", { cacheName: idl.DOMString }, queryOptions),
    ],
    has: [idl.DOMString],
    open: [idl.DOMString],
    delete: [idl.DOMString],
    keys: [],
  },
});

export function exposeCaches(scope: Scope): void {
  if (!scope.environment.isSecureContext) return;
  exposeInterfaces(scope, Cache, CacheStorage);
  // https://w3c.github.io/ServiceWorker/#global-caches-attribute
  defineAccessor(scope, scope.global, "caches", () => {
    if (scope.environment.document?.sandboxFlags.has("origin"))
      throw new DomError(
        "SecurityError",
        "Cache storage is disabled because the context is sandboxed and lacks the 'allow-same-origin' flag.",
      );
    return scope.once(CacheStorage, () => new CacheStorage(scope));
  });
}
