import type { HeadersObject } from "../../fetch/api/objects.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { addedMembers } from "./added-members.ts";

export const headersInit: idl.Converter<string[][]> = idl.pairs("ByteString", idl.ByteString);

const bindings = new WeakMap<HeadersObject, Headers>();

/** The binding of `Headers`. Its steps are in `fetch/api`. */
export class Headers extends PlatformObject {
  readonly object: HeadersObject;

  constructor(scope: Scope, object: HeadersObject) {
    super(scope);
    this.object = object;
    bindings.set(object, this);
  }

  /** The same object each time. */
  static of(scope: Scope, object: HeadersObject): Headers {
    return bindings.get(object) ?? new Headers(scope, object);
  }

  append(name: string, value: string): void {
    this.scope.callModel((ua) => ua.headersAppend(this.object, name, value));
  }

  set(name: string, value: string): void {
    this.scope.callModel((ua) => ua.headersSet(this.object, name, value));
  }

  delete(name: string): void {
    this.scope.callModel((ua) => ua.headersDelete(this.object, name));
  }

  get(name: string): string | null {
    return this.scope.callModel((ua) => ua.headersGet(this.object, name));
  }

  getSetCookie(): string[] {
    return this.scope.callModel((ua) => ua.headersGetSetCookie(this.object));
  }

  has(name: string): boolean {
    return this.scope.callModel((ua) => ua.headersHas(this.object, name));
  }
}

const text = idl.ByteString;

defineInterface(Headers, {
  name: "Headers",
  construct: signature(
    [idl.optional(headersInit)],
    (scope, init) =>
      new Headers(
        scope,
        scope.callModel((ua) => ua.constructHeaders(init)),
      ),
  ),
  operations: {
    append: [text, text],
    delete: [text],
    get: [text],
    getSetCookie: [],
    has: [text],
    set: [text, text],
  },
  delegated: addedMembers("Headers"),
  pairs: ({ scope, object }) =>
    scope.callModel((ua) => ua.sortAndCombine(object.headerList).all.map(({ name, value }) => [name, value])),
});
