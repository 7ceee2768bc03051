/** Shadow trees, and the states of elements that selectors ask about. */
import { after, type Internal, implementation, load, override } from "./internals.ts";
import { childNodes, type DomDocument, type DomElement, type DomNode, unwrapDom } from "./nodes.ts";

const { domSymbolTree } = load("jsdom/living/helpers/internal-constants.js");

/** A document or a shadow root, or the top of a tree that is in neither. */
export function rootOf(node: DomNode): DomNode {
  return (node as Internal).getRootNode({ composed: false });
}

export function hostOf(root: DomNode | null): DomElement | null {
  return root?.nodeType === 11 ? ((root as Internal).host ?? null) : null;
}

/** Closed ones too. */
export function shadowRootOf(element: DomElement): DomNode | null {
  return (element as Internal)._shadowRoot ?? null;
}

export function slotOf(node: DomNode): DomElement | null {
  return (node as Internal)._assignedSlot ?? null;
}

/** Its children as they are drawn. https://drafts.csswg.org/css-scoping/#flat-tree */
export function flatChildren(element: DomElement): DomNode[] {
  const assigned = (element as Internal)._assignedNodes;
  return assigned?.length > 0 ? assigned : childNodes(shadowRootOf(element) ?? element);
}

/** Undefined for the child of a host that no slot takes. */
export function flatParent(element: DomElement): DomElement | null | undefined {
  const { parentElement, parentNode } = element;
  if (parentElement === null) return hostOf(parentNode);
  if (shadowRootOf(parentElement) !== null) return slotOf(element) ?? undefined;
  return (parentElement as Internal)._assignedNodes?.length > 0 ? undefined : parentElement;
}

/** The elements of one tree, without those of its shadow trees. */
export function elementsOfTree(root: DomNode): DomElement[] {
  return domSymbolTree.treeToArray(root, { filter: (node: DomNode) => node.nodeType === 1 });
}

export function previousElement(node: DomNode): DomElement | null {
  return (node as Internal).previousElementSibling ?? null;
}

export function focusedElement(document: DomDocument): DomElement | null {
  return (document as Internal)._lastFocusedElement ?? null;
}

export function isDefined(element: DomElement): boolean {
  return /^(uncustomized|custom)$/.test((element as Internal)._ceState);
}

/** Call it when an element's state has changed, and nothing in the DOM shows that. */
export function noteStateChange(element: DomElement): void {
  (element.ownerDocument as Internal)._clearStyleCache();
}

const restyle = (element: Internal) => element.isConnected && noteStateChange(element);
for (const name of ["focus", "blur"]) after(implementation("nodes/HTMLElement"), name, restyle);
after(implementation("nodes/Element"), "attachShadow", restyle);
after(implementation("custom-elements/CustomElementRegistry"), "define", ({ _globalObject }) =>
  load("generated/idl/utils.js").implForWrapper(_globalObject._document)._clearStyleCache(),
);
override(implementation("nodes/HTMLInputElement"), {
  get _checkedness() {
    return this._isChecked;
  },
  set _checkedness(value) {
    const hasChanged = this._isChecked === !value;
    this._isChecked = value;
    if (hasChanged) restyle(this);
  },
});

export const isFocusable: (element: DomElement) => boolean = load(
  "jsdom/living/helpers/focusing.js",
).isFocusableAreaElement;

/** Has `matches()` and `querySelector()` ask `test` about the selectors that `applies` picks out. */
export function supplySelectors(
  applies: RegExp,
  test: (element: DomElement, selector: string) => boolean,
): void {
  const element = implementation("nodes/Element");
  const { matches } = element;
  element.matches = function (selector: string) {
    return applies.test(selector) ? test(this, selector) : matches.call(this, selector);
  };
  for (const parent of [
    element,
    implementation("nodes/Document"),
    implementation("nodes/DocumentFragment"),
  ]) {
    const { querySelector } = parent;
    parent.querySelector = function (selector: string) {
      if (!applies.test(selector)) return querySelector.call(this, selector);
      return elementsOfTree(this).find((each) => each !== this && test(each, selector)) ?? null;
    };
  }
}

/** The custom element behind a page's `ElementInternals`. */
export function ownerOfInternals(internals: unknown): DomElement {
  return unwrapDom<Internal>(internals, "ElementInternals")._targetElement;
}
