import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { setEventParents } from "../jsdom/event-paths.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { handleOf } from "./handles.ts";

interface VersionChange {
  readonly oldVersion?: number;
  readonly newVersion?: number | null;
}

/** https://w3c.github.io/IndexedDB/#idbversionchangeevent */
export class VersionChangeEvent extends PlatformObject {
  readonly oldVersion: number;
  readonly newVersion: number | null;
  readonly #arguments: unknown[];

  constructor(scope: Scope, type: string, init: VersionChange) {
    super(scope);
    this.oldVersion = init.oldVersion ?? 0;
    this.newVersion = init.newVersion ?? null;
    this.#arguments = [type, { bubbles: false, cancelable: false, composed: false, ...init }];
  }

  override baseArguments(): unknown[] {
    return this.#arguments;
  }
}

const eventInit = idl.dictionary("IDBVersionChangeEventInit", {
  bubbles: idl.boolean,
  cancelable: idl.boolean,
  oldVersion: idl.longLong,
  newVersion: idl.nullable(idl.longLong),
});

defineInterface(VersionChangeEvent, {
  name: "IDBVersionChangeEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, eventInit],
    (scope, type, init) => new VersionChangeEvent(scope, type, init),
  ),
  attributes: ["oldVersion", "newVersion"],
});

/** Fires an event at the page's object for one of the engine's. False if it was canceled. */
export function fire(scope: Scope, type: string, target: object, ...parents: object[]): boolean {
  const handle = handleOf(scope, target);
  setEventParents(
    handle.wrapper,
    parents.map((parent) => handleOf(scope, parent).wrapper),
  );
  return handle.fire(type, { bubbles: type === "error" || type === "abort", cancelable: type === "error" });
}

export function fireVersionChange(scope: Scope, type: string, target: object, versions: VersionChange): void {
  dispatchTrusted(handleOf(scope, target).wrapper, new VersionChangeEvent(scope, type, versions).wrapper);
}
