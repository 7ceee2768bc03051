import { compile, type Options } from "css-select";
import { type PseudoSelector, parse, SelectorType, type Selector as Token } from "css-what";
import { memoize } from "../../infra/memo.ts";
import { childNodes, containerOf, type DomElement, type DomNode } from "../jsdom/nodes.ts";
import { focusedElement, hostOf, isDefined, previousElement, supplySelectors } from "../jsdom/trees.ts";
import { hasState, hoveredElement } from "./states.ts";

/** One selector of a rule's list. */
export interface Selector {
  /** `#id`, `.class`, a tag or `*`: something that its subject must have. */
  readonly key: string;
  readonly specificity: number;
  /** What it ends in, such as `before`, `slotted` or `part`, or else the empty string. */
  readonly pseudoElement: string;
  /** What stands in the brackets of `::slotted()` or `::part()`. */
  readonly argument: string;
  /** A shadow root stands for its host, as that is seen from inside. */
  matches(node: DomNode): boolean;
}

type Adapter = NonNullable<Options<DomNode, DomElement>["adapter"]>;

const isElement = (node: DomNode): boolean => node.nodeType === 1;

const adapter: Adapter = {
  isTag: (node): node is DomElement => isElement(node) || hostOf(node) !== null,
  getAttributeValue: (element, name) =>
    isElement(element) ? (element.getAttribute(name) ?? undefined) : undefined,
  hasAttrib: (element, name) => isElement(element) && element.hasAttribute(name),
  getChildren: childNodes,
  getName: (element) => (isElement(element) ? element.localName.toLowerCase() : ""),
  getParent: (element) => element.parentNode as DomElement | null,
  getSiblings: (node) => (node.parentNode ? childNodes(node.parentNode) : [node]),
  prevElementSibling: previousElement,
  getText: (node) => (node.nodeType === 8 ? "" : node.textContent),
  removeSubsets: (nodes) => nodes,
};

function contains(ancestor: DomElement, element: DomElement | null): boolean {
  return element !== null && (element === ancestor || contains(ancestor, containerOf(element)));
}

const isFocused = (element: DomElement): boolean => focusedElement(element.ownerDocument) === element;
const never = (_element: DomElement): boolean => false;

const STATES: Record<string, (element: DomElement) => boolean> = {
  root: (element) => element.parentNode?.nodeType === 9,
  hover: (element) => contains(element, hoveredElement(element.ownerDocument)),
  focus: isFocused,
  "focus-visible": isFocused,
  "focus-within": (element) => contains(element, focusedElement(element.ownerDocument)),
  checked: (element) =>
    Reflect.get(element, element.localName === "option" ? "selected" : "checked") === true,
  defined: isDefined,
  open: (element) => element.hasAttribute("open"),
  modal: (element) => hasState(element, "modal"),
  "popover-open": (element) => hasState(element, "popover-open"),
};

/** jsdom knows these better than the attributes tell. */
const ASKED_OF_JSDOM = `default disabled enabled in-range indeterminate invalid optional out-of-range
  placeholder-shown read-only read-write required target valid`.split(/\s+/);
const NEVER =
  "active autofill fullscreen picture-in-picture user-invalid user-valid visited -webkit-autofill".split(" ");

const OWN_TESTS = new Map([
  ...Object.entries(STATES),
  ...ASKED_OF_JSDOM.map((name) => [name, (element: DomElement) => element.matches(`:${name}`)] as const),
  ...NEVER.map((name) => [name, never] as const),
]);

const pseudos: Options<DomNode, DomElement>["pseudos"] = {
  dir: (element, side) => isElement(element) && element.matches(`:dir(${side})`),
  state: (_element, _name) => false,
  own: (node, name) => isElement(node) && OWN_TESTS.get(name ?? "")?.(node) === true,
  "shadow-host": (node, selector) => matchesSelector(hostOf(node), selector ?? "*"),
};

const isTraversal = ({ type }: Token): boolean => /^(adjacent|child|descendant|sibling)$/.test(type);

/** css-select has no `:host`, hands a pseudo-class of ours its argument only as text, and lets none replace its own. */
function withOwnPseudoClasses(selectors: string): string {
  return selectors
    .replace(/"[^"]*"|\\.|::|:([-\w]+)/g, (text, name) => (OWN_TESTS.has(name) ? `:own(${name})` : text))
    .replace(/:host-context\(((?:[^()]|\([^()]*\))*)\)/g, ":shadow-host(:is($1), :is($1) *)")
    .replace(/:host(?![-\w])(\()?/g, (_, bracket) => (bracket ? ":shadow-host(" : ":shadow-host(*)"));
}

function specificityOf(tokens: Token[]): number {
  const weigh = (token: Token): number => {
    if (token.type === SelectorType.Tag || token.type === SelectorType.PseudoElement) return 1;
    if (token.type === SelectorType.Attribute)
      return token.name === "id" && token.ignoreCase === "quirks" ? 1e6 : 1e3;
    if (token.type !== SelectorType.Pseudo || token.name === "where") return 0;
    return Array.isArray(token.data) ? Math.max(0, ...token.data.map(specificityOf)) : 1e3;
  };
  return tokens.reduce((sum, token) => sum + weigh(token), 0);
}

function keyOf(tokens: Token[]): string {
  let key = "*";
  for (const token of tokens.slice(tokens.findLastIndex(isTraversal) + 1)) {
    if (token.type === SelectorType.Tag) key = token.name.toLowerCase();
    if (token.type === SelectorType.Pseudo && mentionsHost(token)) return ":host";
    // Only `.a` and `#a` have this mark.
    if (token.type === SelectorType.Attribute && token.ignoreCase === "quirks")
      key = (token.name === "id" ? "#" : ".") + token.value;
  }
  return key;
}

function mentionsHost({ name }: PseudoSelector): boolean {
  return name === "shadow-host";
}

function compileOne(tokens: Token[]): Selector {
  const end = tokens.findIndex(({ type }) => type === SelectorType.PseudoElement);
  const pseudo = tokens[end] as { name: string; data: string | null } | undefined;
  const subject: Token[] =
    end < 0 ? tokens : [...tokens.slice(0, end), { type: SelectorType.Universal, namespace: null }];
  const isLast = end < 0 || end === tokens.length - 1;
  let test: ((node: DomElement) => boolean) | undefined;
  return {
    key: keyOf(subject),
    specificity: specificityOf(tokens),
    pseudoElement: isLast ? (pseudo?.name ?? "") : "other",
    argument: pseudo?.data ?? "",
    matches(node) {
      try {
        test ??= compile([structuredClone(subject)], {
          adapter,
          pseudos,
          cacheResults: false,
          relativeSelector: false,
        });
      } catch {
        test = never;
      }
      return test(node as DomElement);
    },
  };
}

/** It is empty for a list that a browser would drop. */
export const parseSelectors: (text: string) => Selector[] = memoize(50_000, (text) => {
  try {
    return /:-(moz|ms|o)-/.test(text) ? [] : parse(withOwnPseudoClasses(text)).map(compileOne);
  } catch {
    return [];
  }
});

export function matchesSelector(element: DomElement | null, text: string): boolean {
  return (
    element !== null &&
    parseSelectors(text).some((each) => each.pseudoElement === "" && each.matches(element))
  );
}

supplySelectors(/:(modal|popover-open)\b/, matchesSelector);
