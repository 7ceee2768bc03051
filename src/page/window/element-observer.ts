import { PlatformObject } from "../idl/interface.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { type DomElement, unwrapDom } from "../jsdom/nodes.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { isRendered, Rendering } from "./rendering.ts";

export const element = (value: unknown): DomElement => unwrapDom(value, "Element");

export function rectangle(scope: Scope, width: number, height: number): object {
  return Reflect.construct(domInterface(scope, "DOMRectReadOnly"), [0, 0, width, height]);
}

/** Tells of each element in the first frame, and again whenever it starts or ceases to be rendered. */
export abstract class ElementObserver extends PlatformObject {
  readonly #callback: AnyFunction;
  readonly #targets = new Map<DomElement, boolean | null>();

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

  abstract createEntry(target: DomElement, isRendered: boolean): PlatformObject;

  update(): void {
    const entries: object[] = [];
    for (const [target, before] of this.#targets) {
      const rendered = isRendered(target);
      this.#targets.set(target, rendered);
      if (rendered !== before) entries.push(this.createEntry(target, rendered).wrapper);
    }
    if (entries.length > 0)
      this.scope.call(this.#callback, this.wrapper, this.scope.createArray(entries), this.wrapper);
  }
}
