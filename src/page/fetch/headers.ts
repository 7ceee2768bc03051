import { WebException } from "../../agent/errors.ts";
import type { GuardedHeaders } from "../../fetch/header-guards.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { isToken } from "../../infra/http-syntax.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

export const headersInit: idl.Converter<string[][]> = idl.pairs("ByteString", idl.ByteString);

export function headerPairs(init: string[][]): [string, string][] {
  return idl.requirePairs(init, "Invalid value");
}

function keyOf(name: string): string {
  if (!isToken(name))
    throw new WebException("TypeError", "invalid-header", `"${name}" is not a header name`).shownAs(
      "Invalid name",
    );
  return name.toLowerCase();
}

/** https://fetch.spec.whatwg.org/#headers-class */
export class Headers extends PlatformObject {
  readonly guarded: GuardedHeaders;

  constructor(scope: Scope, guarded: GuardedHeaders) {
    super(scope);
    this.guarded = guarded;
  }

  fill(init: string[][] = []): this {
    for (const [name, value] of headerPairs(init)) this.append(name, value);
    return this;
  }

  append(name: string, value: string): void {
    this.scope.ua.appendToHeaders(this.guarded, name, value);
  }

  set(name: string, value: string): void {
    this.scope.ua.setInHeaders(this.guarded, name, value);
  }

  delete(name: string): void {
    this.scope.ua.deleteFromHeaders(this.guarded, name);
  }

  get(name: string): string | null {
    return this.guarded.list.get(keyOf(name));
  }

  getSetCookie(): string[] {
    return this.guarded.list.lines("set-cookie");
  }

  has(name: string): boolean {
    return this.guarded.list.has(keyOf(name));
  }
}

const text = idl.ByteString;

defineInterface(Headers, {
  name: "Headers",
  construct: signature([idl.optional(headersInit)], (scope, pairs) =>
    new Headers(scope, { list: new HeaderList(), guard: "none" }).fill(pairs),
  ),
  operations: {
    append: [text, text],
    delete: [text],
    get: [text],
    getSetCookie: [],
    has: [text],
    set: [text, text],
  },
  pairs: ({ scope, guarded }) =>
    scope.ua.sortAndCombine(guarded.list).all.map(({ name, value }) => [name, value]),
});
