import { defineInterface, PlatformObject } from "../idl/interface.ts";
import { defineValue } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

/** https://html.spec.whatwg.org/multipage/common-dom-interfaces.html#the-domstringlist-interface */
export class DomStringList extends PlatformObject {
  readonly #list: readonly string[];

  constructor(scope: Scope, list: readonly string[]) {
    super(scope);
    this.#list = list;
    for (const [index, value] of list.entries())
      Object.defineProperty(this.wrapper, index, { value, enumerable: true });
  }

  get length(): number {
    return this.#list.length;
  }

  item(index: number): string | null {
    return this.#list[index] ?? null;
  }

  contains(text: string): boolean {
    return this.#list.includes(text);
  }
}

defineInterface(DomStringList, {
  name: "DOMStringList",
  attributes: ["length"],
  operations: { item: [idl.unsignedLong], contains: [idl.DOMString] },
  extend: (scope, prototype) =>
    defineValue(prototype, Symbol.iterator, scope.intrinsics.Array.prototype[Symbol.iterator], false),
});
