import * as whatwg from "whatwg-url";
import { isSameOrigin } from "../../infra/origin.ts";
import { parseUrl } from "../../infra/url.ts";
import { defineInterface, delegate, innerOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { Blob } from "./blob.ts";
import { randomOf } from "./random.ts";

const PARTS = [
  "protocol",
  "username",
  "password",
  "host",
  "hostname",
  "port",
  "pathname",
  "search",
  "hash",
] as const;

/** https://url.spec.whatwg.org/#interface-urlsearchparams */
export class URLSearchParams extends PlatformObject {
  readonly list: whatwg.URLSearchParams;

  constructor(scope: Scope, list: whatwg.URLSearchParams) {
    super(scope);
    this.list = list;
  }
}

/** https://url.spec.whatwg.org/#url-class */
export class URL extends PlatformObject {
  readonly url: whatwg.URL;
  readonly searchParams: URLSearchParams;

  constructor(scope: Scope, input: string, base?: string) {
    super(scope);
    try {
      this.url = new whatwg.URL(input, base);
    } catch {
      throw new TypeError(
        base === undefined || whatwg.URL.canParse(base) ? "Invalid URL" : "Invalid base URL",
      );
    }
    this.searchParams = new URLSearchParams(scope, this.url.searchParams);
  }

  get href(): string {
    return this.url.href;
  }

  set href(input: string) {
    if (!whatwg.URL.canParse(input)) throw new TypeError("Invalid URL");
    this.url.href = input;
  }
}

const text = idl.USVString;
const maybeText = idl.optional(text);
const NOT_PAIRS =
  "Failed to construct 'URLSearchParams': Sequence initializer must only contain pair elements";
const searchInit = idl.optional(
  (value) =>
    idl.isObject(value) ? idl.requirePairs(idl.pairs("USVString", text)(value), NOT_PAIRS) : text(value),
  "",
);

defineInterface(URLSearchParams, {
  name: "URLSearchParams",
  construct: signature(
    [searchInit],
    (scope, init) => new URLSearchParams(scope, new whatwg.URLSearchParams(init)),
  ),
  delegated: delegate(({ list }: URLSearchParams) => list, {
    attributes: ["size"],
    operations: {
      append: [text, text],
      delete: [text, maybeText],
      get: [text],
      getAll: [text],
      has: [text, maybeText],
      set: [text, text],
      sort: [],
    },
    stringifier: true,
  }),
  pairs: ({ list }) => [...list],
});

/** https://w3c.github.io/FileAPI/#dfn-createObjectURL */
function createObjectURL(scope: Scope, value: unknown): string {
  const blob = innerOf(value, Blob);
  if (blob === null) throw new TypeError("Overload resolution failed.");
  const { environment } = scope;
  const url = `blob:${environment.origin.serialized}/${randomOf(scope).uuid()}`;
  if (!scope.isGone) scope.ua.blobUrls.set(url, { environment, bytes: blob.content, type: blob.type });
  return url;
}

function revokeObjectURL({ ua, environment }: Scope, input: string): void {
  const href = parseUrl(input)?.href ?? "";
  const entry = ua.blobUrls.get(href);
  if (entry && isSameOrigin(entry.environment.origin, environment.origin)) ua.blobUrls.delete(href);
}

defineInterface(URL, {
  name: "URL",
  construct: signature([text, maybeText], (scope, input, base) => new URL(scope, input, base)),
  statics: {
    canParse: signature([text, maybeText], (_, input, base) => whatwg.URL.canParse(input, base)),
    parse: signature([text, maybeText], (scope, input, base) =>
      whatwg.URL.canParse(input, base) ? new URL(scope, input, base) : null,
    ),
    createObjectURL: signature([idl.any], createObjectURL),
    revokeObjectURL: signature([idl.DOMString], revokeObjectURL),
  },
  attributes: ["searchParams"],
  writable: { href: text },
  delegated: delegate(({ url }: URL) => url, {
    attributes: ["origin"],
    writable: Object.fromEntries(PARTS.map((part) => [part, text])) as object,
    operations: { toJSON: [] },
    stringifier: true,
  }),
});
