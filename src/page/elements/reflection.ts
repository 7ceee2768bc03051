import { defineAccessor } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { createTokenList, type DomElement, unwrapDom } from "../jsdom/nodes.ts";
import { nonceOf, setNonce } from "../jsdom/nonces.ts";
import type { Scope } from "../scope.ts";

interface Reflection {
  get(element: DomElement, attribute: string, scope: Scope): unknown;
  set(element: DomElement, attribute: string, value: unknown): void;
}

/** The state of an enumerated attribute. The first keyword is the default. */
export function keywordOf<const Keyword extends string>(
  element: DomElement,
  attribute: string,
  keywords: readonly Keyword[],
): Keyword {
  const value = element.getAttribute(attribute)?.toLowerCase();
  return keywords.find((keyword) => keyword === value) ?? (keywords[0] as Keyword);
}

const string: Reflection = {
  get: (element, attribute) => element.getAttribute(attribute) ?? "",
  set: (element, attribute, value) => element.setAttribute(attribute, idl.DOMString(value)),
};

const flag: Reflection = {
  get: (element, attribute) => element.hasAttribute(attribute),
  set: (element, attribute, value) =>
    value ? element.setAttribute(attribute, "") : element.removeAttribute(attribute),
};

const oneOf = (...keywords: readonly string[]): Reflection => ({
  ...string,
  get: (element, attribute) => keywordOf(element, attribute, keywords),
});

function tokens(supported: string): Reflection {
  const lists = new WeakMap<DomElement, object>();
  const name = (attribute: string) => attribute.replace(/list$/, "");
  return {
    get(element, attribute) {
      if (!lists.has(element))
        lists.set(element, createTokenList(element, name(attribute), new Set(supported.split(/\s+/))));
      return lists.get(element);
    },
    set: (element, attribute, value) => string.set(element, name(attribute), value),
  };
}

export function corsSettingOf(element: DomElement): "anonymous" | "use-credentials" | null {
  return element.hasAttribute("crossorigin")
    ? keywordOf(element, "crossorigin", ["anonymous", "use-credentials"])
    : null;
}

const crossOrigin: Reflection = {
  get: corsSettingOf,
  set: (element, attribute, value) =>
    value === null || value === undefined
      ? element.removeAttribute(attribute)
      : string.set(element, attribute, value),
};

const action: Reflection = {
  ...string,
  get(element, attribute, scope) {
    const value = element.getAttribute(attribute);
    return value ? (scope.parseUrl(value)?.href ?? value) : scope.url.href;
  },
};

const nonce: Reflection = {
  get: nonceOf,
  set: (element, _, value) => setNonce(element, idl.DOMString(value)),
};

const referrerPolicy: Reflection = {
  ...string,
  get: (element, attribute, { ua }) => keywordOf(element, attribute, ua.enumerations.ReferrerPolicy),
};
const fetching = { referrerPolicy, crossOrigin, fetchPriority: oneOf("auto", "high", "low") };
const blocking = tokens("render");
const loading = oneOf("eager", "lazy");
const relList = tokens("noopener noreferrer opener");
const hyperlink = { referrerPolicy, ping: string, relList };
const submitter = {
  formAction: action,
  formMethod: oneOf("", "get", "post", "dialog"),
  formEnctype: oneOf("", "application/x-www-form-urlencoded", "multipart/form-data", "text/plain"),
};

/** The attributes that bear on requests or on input, and that jsdom lacks. */
const REFLECTED: Record<string, Record<string, Reflection>> = {
  Element: { part: tokens("") },
  HTMLElement: { nonce, autofocus: flag, inert: flag, inputMode: string },
  HTMLDialogElement: { closedBy: string },
  HTMLMetaElement: { media: string },
  SVGElement: { nonce },
  HTMLAnchorElement: hyperlink,
  HTMLAreaElement: { ...hyperlink, download: string },
  HTMLButtonElement: submitter,
  HTMLInputElement: submitter,
  HTMLFormElement: { rel: string, relList },
  HTMLImageElement: { ...fetching, loading, decoding: oneOf("auto", "sync", "async") },
  HTMLScriptElement: { ...fetching, blocking, integrity: string, noModule: flag },
  HTMLStyleElement: { blocking },
  HTMLLinkElement: {
    ...fetching,
    as: oneOf(
      "",
      "audio",
      "document",
      "fetch",
      "font",
      "image",
      "json",
      "script",
      "style",
      "text",
      "track",
      "video",
      "worker",
    ),
    blocking,
    integrity: string,
    disabled: flag,
    imageSrcset: string,
    imageSizes: string,
    sizes: tokens(""),
    relList: tokens(
      "stylesheet icon manifest preconnect dns-prefetch preload prefetch modulepreload compression-dictionary",
    ),
  },
  HTMLIFrameElement: {
    referrerPolicy,
    loading,
    allow: string,
    credentialless: flag,
    csp: string,
    sandbox:
      tokens(`allow-downloads allow-forms allow-modals allow-orientation-lock allow-pointer-lock allow-popups
      allow-popups-to-escape-sandbox allow-presentation allow-same-origin allow-scripts allow-top-navigation
      allow-top-navigation-by-user-activation allow-top-navigation-to-custom-protocols`),
  },
};

export function exposeReflectedAttributes(scope: Scope): void {
  for (const [interfaceName, members] of Object.entries(REFLECTED)) {
    extendDomInterface(scope, interfaceName, (prototype) => {
      for (const [name, reflection] of Object.entries(members)) {
        const attribute = name.toLowerCase();
        const get = (self: unknown) => reflection.get(unwrapDom(self, interfaceName), attribute, scope);
        defineAccessor(scope, prototype, name, get, (self, value) =>
          reflection.set(unwrapDom(self, interfaceName), attribute, value),
        );
      }
    });
  }
}
