import { compile, type Options } from "css-select";
import { removeItem } from "../infra/lists.ts";
import { memoize } from "../infra/memo.ts";
import type { Hyperlink } from "../navigables/targets.ts";

/** An `<a>` or `<area>` that has an `href`, as document rules and the pointer see it. */
export interface Link extends Hyperlink {
  readonly isRendered: boolean;
  matches(selector: string): boolean;
}

/** A document's links. A page puts its DOM behind this; without one, they are those that `appendLink` added. */
export interface LinkSource {
  /** In tree order. */
  links(): readonly Link[];
  isValidSelector(selector: string): boolean;
}

/** Just enough of an element for a selector: every plain link is a child of `html > body`. */
interface PlainElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly parent: PlainElement | null;
  readonly children: PlainElement[];
}

type Adapter = NonNullable<Options<PlainElement, PlainElement>["adapter"]>;

const adapter: Adapter = {
  isTag: (_node): _node is PlainElement => true,
  getAttributeValue: ({ attributes }, name) =>
    Object.hasOwn(attributes, name) ? attributes[name] : undefined,
  hasAttrib: ({ attributes }, name) => Object.hasOwn(attributes, name),
  getChildren: ({ children }) => children,
  getName: ({ name }) => name,
  getParent: ({ parent }) => parent,
  getSiblings: (element) => element.parent?.children ?? [element],
  getText: () => "",
  removeSubsets: (elements) => elements,
};

const never = (_element: PlainElement): boolean => false;
const pseudos = {
  defined: (_element: PlainElement): boolean => true,
  focus: never,
  "focus-visible": never,
  "focus-within": never,
  target: never,
};

/** Strings and escapes, which may hold any character. */
const literals = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\./g;
/** What css-select takes and CSS does not: partial selectors, names that start with a digit, and jQuery's additions. */
const notCss =
  /(^|,)\s*([>+~,]|$)|[>+~]\s*(,|$)|[.#]-?\d|<|!=|:(i?contains|parent|header|button|input|text|checkbox|file|password|radio|reset|image|submit|selected|matches)(?![\w-])/i;
const literalOrPseudoElement = new RegExp(
  `${literals.source}|::(?:before|after|first-line|first-letter|marker)`,
  "g",
);

const compileSelector = memoize(256, (selector) => {
  try {
    if (notCss.test(selector.replace(literals, "x"))) return null;
    const ofElements = selector.replace(literalOrPseudoElement, (text) =>
      text.startsWith("::") ? ":not(*)" : text,
    );
    return compile<PlainElement, PlainElement>(ofElements, { adapter, pseudos, cacheResults: false });
  } catch {
    return null;
  }
});

/** A link of a document that has no DOM. */
export class PlainLink implements Link {
  readonly attributes: Readonly<Record<string, string>>;
  readonly href: string;
  readonly target: string | null;
  readonly rel: string | null;
  readonly referrerPolicy: string | null;
  readonly ping: string | null;
  readonly isRendered: boolean;
  readonly element: PlainElement;

  constructor(element: PlainElement) {
    const { attributes } = element;
    this.element = element;
    this.attributes = attributes;
    this.href = attributes.href ?? "";
    this.target = attributes.target ?? null;
    this.rel = attributes.rel ?? null;
    this.referrerPolicy = attributes.referrerpolicy ?? null;
    this.ping = attributes.ping ?? null;
    this.isRendered = attributes.hidden === undefined;
  }

  matches(selector: string): boolean {
    return compileSelector(selector)?.(this.element) ?? false;
  }
}

export class PlainLinks implements LinkSource {
  readonly #links: PlainLink[] = [];
  readonly #body: PlainElement;

  constructor() {
    const html: PlainElement = { name: "html", attributes: {}, parent: null, children: [] };
    this.#body = { name: "body", attributes: {}, parent: html, children: [] };
    html.children.push(this.#body);
  }

  /** Attribute names are in lower case. */
  append(attributes: Readonly<Record<string, string>>): PlainLink {
    const element = { name: "a", attributes, parent: this.#body, children: [] };
    const link = new PlainLink(element);
    this.#body.children.push(element);
    this.#links.push(link);
    return link;
  }

  remove(link: PlainLink): void {
    removeItem(this.#links, link);
    removeItem(this.#body.children, link.element);
  }

  /** Puts another element among the links, for selectors that count siblings, and gives what removes it. */
  appendSibling(name: string, attributes: Readonly<Record<string, string>>): () => void {
    const element = { name, attributes, parent: this.#body, children: [] };
    this.#body.children.push(element);
    return () => removeItem(this.#body.children, element);
  }

  links(): readonly PlainLink[] {
    return this.#links;
  }

  isValidSelector(selector: string): boolean {
    return compileSelector(selector) !== null;
  }
}
