import { watchMembers } from "../api/absent-apis.ts";
import { exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { defineLazily } from "../realm/lazy.ts";
import { supportsCondition, supportsDeclaration } from "../style/supports.ts";
import type { WindowScope } from "./window-scope.ts";

class Css {
  readonly #scope: WindowScope;

  constructor(scope: WindowScope) {
    this.#scope = scope;
  }

  /** https://drafts.csswg.org/cssom/#serialize-an-identifier */
  escape(text: string): string {
    if (text === "-") return "\\-";
    // oxlint-disable-next-line no-control-regex
    return text.replace(/([\x01-\x1f\x7f]|(?<=^-?)\d)|[^-\w\x80-\uffff]/g, (character, asNumber) => {
      if (character === "\0") return "\uFFFD";
      return asNumber ? `\\${character.charCodeAt(0).toString(16)} ` : `\\${character}`;
    });
  }

  /** https://drafts.csswg.org/css-conditional-3/#the-css-namespace */
  supports(text: string, value?: string): boolean {
    const { dom } = this.#scope;
    return value === undefined ? supportsCondition(dom, text) : supportsDeclaration(dom, text, value);
  }
}

export function exposeCss(scope: WindowScope): void {
  defineLazily(scope.global, "CSS", () => {
    const namespace = Object.defineProperty(scope.createObject({}), Symbol.toStringTag, { value: "CSS" });
    exposeMembers(
      scope,
      new Css(scope),
      { operations: { escape: [idl.DOMString], supports: [idl.DOMString, idl.optional(idl.DOMString)] } },
      namespace,
    );
    watchMembers(scope, "CSS", namespace);
    return namespace;
  });
}
