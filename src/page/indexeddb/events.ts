import { type EventInit, eventInit, PlatformEvent } from "../idl/event.ts";
import { defineInterface, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { setEventParents } from "../jsdom/event-paths.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { handleOf } from "./handles.ts";

interface VersionChange extends EventInit {
  readonly oldVersion?: number;
  readonly newVersion?: number | null;
}

/** https://w3c.github.io/IndexedDB/#idbversionchangeevent */
export class VersionChangeEvent extends PlatformEvent {
  readonly oldVersion: number;
  readonly newVersion: number | null;

  constructor(scope: Scope, type: string, init: VersionChange) {
    super(scope, type, init);
    this.oldVersion = init.oldVersion ?? 0;
    this.newVersion = init.newVersion ?? null;
  }
}

const versionChangeInit = idl.dictionary(
  "IDBVersionChangeEventInit",
  { oldVersion: idl.longLong, newVersion: idl.nullable(idl.longLong) },
  eventInit,
);

defineInterface(VersionChangeEvent, {
  name: "IDBVersionChangeEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, versionChangeInit],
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
