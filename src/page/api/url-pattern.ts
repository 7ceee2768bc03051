import { URLPattern as Pattern } from "urlpattern-polyfill/urlpattern";
import { defineInterface, delegate, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

const PARTS = ["protocol", "username", "password", "hostname", "port", "pathname", "search", "hash"] as const;

const patternInit = idl.dictionary(
  "URLPatternInit",
  Object.fromEntries([...PARTS, "baseURL"].map((part) => [part, idl.USVString])),
);
const patternOptions = idl.dictionary("URLPatternOptions", { ignoreCase: idl.boolean });

export type PatternInput = string | Record<string, string | undefined>;

export const patternInput: idl.Converter<PatternInput> = Object.assign(
  (value: unknown) =>
    idl.isObject(value) || value === undefined || value === null ? patternInit(value) : idl.USVString(value),
  { optional: true },
);

/** https://urlpattern.spec.whatwg.org/#urlpattern-class */
export class URLPattern extends PlatformObject {
  /** The library's types lack that member. */
  readonly pattern: Pattern & { readonly hasRegExpGroups: boolean };

  constructor(scope: Scope, input: PatternInput, baseUrl?: string, options: { ignoreCase?: boolean } = {}) {
    super(scope);
    try {
      this.pattern = Reflect.construct(
        Pattern,
        baseUrl === undefined ? [input, options] : [input, baseUrl, options],
      );
    } catch (error) {
      // The binding puts these words first.
      throw new TypeError((error as Error).message.replace("Failed to construct 'URLPattern': ", ""));
    }
  }

  test(input: PatternInput, baseUrl: string | undefined): boolean {
    return this.pattern.test(input, baseUrl);
  }

  exec(input: PatternInput, baseUrl: string | undefined): unknown {
    return this.pattern.exec(input, baseUrl);
  }
}

const operands: [idl.Converter<PatternInput>, idl.Converter<string | undefined>] = [
  patternInput,
  idl.optional(idl.USVString),
];

defineInterface(URLPattern, {
  name: "URLPattern",
  construct: signature(
    [patternInput, idl.optional(idl.any), idl.optional(idl.any)],
    (scope, input, second, third) =>
      third === undefined && (second === undefined || idl.isObject(second))
        ? new URLPattern(scope, input, undefined, patternOptions(second))
        : new URLPattern(scope, input, idl.USVString(second), patternOptions(third)),
  ),
  operations: { test: operands, exec: operands },
  delegated: delegate(({ pattern }: URLPattern) => pattern, { attributes: [...PARTS, "hasRegExpGroups"] }),
});
