import { PlatformObject } from "../idl/interface.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { type DomElement, unwrapDom } from "../jsdom/nodes.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import type { Size } from "../style/boxes.ts";
import { Rendering } from "./rendering.ts";

export const element = (value: unknown): DomElement => unwrapDom(value, "Element");

export function rectangle(scope: Scope, { width, height }: Size): object {
  return Reflect.construct(domInterface(scope, "DOMRectReadOnly"), [0, 0, width, height]);
}

/** Tells of each element in the first frame, and again whenever what it measures has changed. */
export abstract class ElementObserver extends PlatformObject {
  readonly #callback: AnyFunction;
  readonly #targets = new Map<DomElement, string | null>();

  constructor(scope: Scope, callback: AnyFunction) {
    super(scope);
    this.#callback = callback;
  }

  observe(target: DomElement): void {
    if (!this.#targets.has(target)) this.#targets.set(target, null);
    Rendering.of(this.scope).observers.add(this);
    Rendering.of(this.scope).requestFrame();
  }

  unobserve(target: DomElement): void {
    this.#targets.delete(target);
    if (this.#targets.size === 0) this.disconnect();
  }

  disconnect(): void {
    this.#targets.clear();
    Rendering.of(this.scope).observers.delete(this);
  }

  abstract measure(target: DomElement): string;
  abstract createEntry(target: DomElement): PlatformObject;

  update(): void {
    const entries: object[] = [];
    for (const [target, before] of this.#targets) {
      const measured = this.measure(target);
      this.#targets.set(target, measured);
      if (measured !== before) entries.push(this.createEntry(target).wrapper);
    }
    if (entries.length > 0)
      this.scope.call(this.#callback, this.wrapper, this.scope.createArray(entries), this.wrapper);
  }
}
