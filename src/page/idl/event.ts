import { dispatchTrusted } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { PlatformObject } from "./interface.ts";
import * as idl from "./types.ts";

export const eventInit = idl.dictionary("EventInit", {
  bubbles: idl.boolean,
  cancelable: idl.boolean,
  composed: idl.boolean,
});

export type EventInit = ReturnType<typeof eventInit>;

/** The implementation of an interface that inherits from one of jsdom's events. */
export abstract class PlatformEvent extends PlatformObject {
  readonly #arguments: [string, EventInit];

  constructor(
    scope: Scope,
    type: string,
    { bubbles = false, cancelable = false, composed = false }: EventInit = {},
  ) {
    super(scope);
    this.#arguments = [type, { bubbles, cancelable, composed }];
  }

  override baseArguments(): unknown[] {
    return this.#arguments;
  }

  /** Fires it as trusted. False if it was canceled. */
  dispatchAt(target: object): boolean {
    return dispatchTrusted(target, this.wrapper);
  }
}
