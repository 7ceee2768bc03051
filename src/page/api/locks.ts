import type { LockRequest } from "../../storage/locks.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import { toPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { Signal } from "../jsdom/events.ts";
import type { AnyFunction } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import { randomOf } from "./random.ts";

const lockOptions = idl.dictionary("LockOptions", {
  ifAvailable: idl.boolean,
  mode: idl.enumeration("LockMode", "shared", "exclusive"),
  signal: (value) => new Signal(value),
  steal: idl.boolean,
});

type LockOptions = ReturnType<typeof lockOptions>;

const clientIds = new WeakMap<object, string>();

export class Lock extends PlatformObject {
  readonly name: string;
  readonly mode: string;

  constructor(scope: Scope, { name, mode }: LockRequest) {
    super(scope);
    [this.name, this.mode] = [name, mode];
  }
}

function checkOptions(name: string, { ifAvailable, mode, signal, steal }: LockOptions): void {
  const fault = [
    name.startsWith("-") && "Names cannot start with '-'.",
    steal && ifAvailable && "The 'steal' and 'ifAvailable' options cannot be used together.",
    steal && mode === "shared" && "The 'steal' option may only be used with 'exclusive' locks.",
    signal && ifAvailable && "The 'signal' and 'ifAvailable' options cannot be used together.",
    signal && steal && "The 'signal' and 'steal' options cannot be used together.",
  ].find(Boolean);
  if (fault) throw new DomError("NotSupportedError", fault);
}

/** https://w3c.github.io/web-locks/#api-lock-manager */
export class LockManager extends PlatformObject {
  request(name: string, second: unknown, third: unknown): Promise<unknown> {
    const { scope } = this;
    const options = lockOptions(third === undefined ? undefined : second);
    const callback = idl.callback(third ?? second);
    this.#checkAccess();
    checkOptions(name, options);
    const { ifAvailable = false, mode = "exclusive", signal, steal = false } = options;
    if (signal?.aborted) return scope.rejected(signal.reason);
    const { promise, resolve, reject } = scope.defer();
    let isWaiting = true;
    const request: LockRequest = {
      client: scope.environment,
      name,
      mode,
      ifAvailable,
      steal,
      onAnswer: (isGranted) =>
        scope.enter(() => {
          if (!isWaiting) return;
          isWaiting = false;
          const result = this.#invoke(callback, isGranted ? new Lock(scope, request).wrapper : null);
          const release = () => (scope.ua.releaseLock(request), resolve(result));
          scope.react(result, release, release);
        }),
      onStolen: () =>
        scope.enter(() =>
          reject(scope.domException("AbortError", "Lock broken by another request with the 'steal' option.")),
        ),
    };
    signal?.addAbortSteps(() => {
      if (!isWaiting) return;
      isWaiting = false;
      scope.ua.releaseLock(request);
      reject(signal.reason);
    });
    if (!clientIds.has(scope.environment)) clientIds.set(scope.environment, randomOf(scope).uuid());
    scope.afterActivation(() => isWaiting && scope.ua.requestLock(request));
    return promise;
  }

  query(): Promise<unknown> {
    const { scope } = this;
    this.#checkAccess();
    const { promise, resolve } = scope.defer();
    const describe = ({ client, mode, name }: LockRequest) => ({
      clientId: clientIds.get(client),
      mode,
      name,
    });
    scope.afterActivation(() => {
      const { held, pending } = scope.ua.snapshotLockState(scope.environment);
      const snapshot = { held: held.map(describe), pending: pending.map(describe) };
      scope.queueTask(() => resolve(toPage(scope, snapshot)));
    });
    return promise;
  }

  #checkAccess(): void {
    const { isGone, environment } = this.scope;
    if (isGone) throw new DomError("InvalidStateError", "The document is not active.");
    if (environment.origin.isOpaque)
      throw new DomError("SecurityError", "Access to the Locks API is denied in this context.");
  }

  /** What the callback returns or throws, as a promise. */
  #invoke(callback: AnyFunction, lock: object | null): Promise<unknown> {
    const { promise, resolve, reject } = this.scope.defer();
    this.scope.stack.run(this.scope, () => {
      try {
        resolve(Reflect.apply(callback, undefined, [lock]));
      } catch (error) {
        reject(error);
      }
    });
    return promise;
  }
}

defineInterface(Lock, { name: "Lock", attributes: ["name", "mode"] });
defineInterface(LockManager, {
  name: "LockManager",
  promises: { query: [], request: [idl.DOMString, idl.any, idl.optional(idl.any)] },
});
