import { watchMembers } from "../api/absent-apis.ts";
import { exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { acceptsDeclaration } from "../jsdom/nodes.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { WindowScope } from "./window-scope.ts";

/** The words, functions and bracketed groups of a condition, or null if its brackets do not pair up. */
function termsOf(condition: string): string[] | null {
  const terms: string[] = [];
  let [depth, term] = [0, ""];
  for (const character of `${condition} `) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth < 0) return null;
    if (depth > 0 || /\S/.test(character)) term += character;
    if (depth > 0 || term === "" || /[^\s)]/.test(character)) continue;
    terms.push(term);
    term = "";
  }
  return depth === 0 ? terms : null;
}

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

  /** It goes by what jsdom's parsers accept. https://drafts.csswg.org/css-conditional-3/#the-css-namespace */
  supports(text: string, value?: string): boolean {
    if (value !== undefined) return acceptsDeclaration(this.#scope.dom, text, value);
    const [, property, given = ""] = /^\s*([-\w]+)\s*:(.*)$/s.exec(text) ?? [];
    if (property !== undefined) return this.supports(property, given.trim());
    const terms = termsOf(text) ?? [];
    if (terms.length === 2 && terms[0]?.toLowerCase() === "not") return !this.#holds(terms[1] ?? "");
    const operands = terms.filter((_, index) => index % 2 === 0).map((term) => this.#holds(term));
    const operators = new Set(terms.filter((_, index) => index % 2 === 1).map((term) => term.toLowerCase()));
    if (terms.length % 2 === 0 || operators.size > 1) return false;
    if (operators.has("or")) return operands.includes(true);
    return (operators.size === 0 || operators.has("and")) && !operands.includes(false);
  }

  #holds(term: string): boolean {
    const [, name, inside = ""] = /^([-\w]*)\((.*)\)$/s.exec(term) ?? [];
    if (name === "") return this.supports(inside);
    if (name?.toLowerCase() !== "selector") return false;
    try {
      this.#scope.dom.createElement("p").matches(inside);
      return true;
    } catch {
      return false;
    }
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
