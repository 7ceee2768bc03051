/** Notes where a document has changed, while its changes are of kinds that seldom restyle anything outside their element. */
import { after, type Internal, implementation } from "./internals.ts";
import { type DomDocument, type DomElement, isHTML } from "./nodes.ts";

/** A change to an element's own text. Any other kind is the name of an attribute. */
export const TEXT = "#text";

export interface LocalChanges {
  readonly elements: Set<DomElement>;
  readonly kinds: Set<string>;
}

interface Change {
  element: DomElement;
  kind: string;
}

/** No pseudo-class depends on these. */
const PLAIN_ATTRIBUTE = /^(style$|aria-|data-)/;

const changes = new WeakMap<DomDocument, LocalChanges>();
/** The change that jsdom is making, if it is local. */
let making: Change | null = null;
/** That change, while jsdom clears its styles for it. */
let clearingFor: Change | null = null;

function noteKind(prototype: Internal, method: string, kindOf: (first: Internal) => string | false): void {
  const original = prototype[method];
  prototype[method] = function (...args: unknown[]) {
    const [outer, kind] = [making, this.nodeType === 1 && kindOf(args[0])];
    making = kind ? { element: this, kind } : null;
    try {
      return original.apply(this, args);
    } finally {
      making = outer;
    }
  };
}

const node = implementation("nodes/Node");
for (const method of ["_modified", "_childTextContentChangeSteps"]) {
  const original = node[method];
  node[method] = function () {
    clearingFor = making?.element === this ? making : null;
    original.call(this);
    clearingFor = null;
  };
}
noteKind(node, "_childTextContentChangeSteps", () => TEXT);
for (const method of ["_insert", "_remove"]) noteKind(node, method, (child) => child.nodeType === 3 && TEXT);
noteKind(implementation("nodes/Element"), "_attrModified", (name) => PLAIN_ATTRIBUTE.test(name) && name);

after(implementation("nodes/Document"), "_clearStyleCache", (document) => {
  // The text of these is a control's value, which decides whether its form is valid.
  if (clearingFor === null || isHTML(clearingFor.element, "textarea", "option")) changes.delete(document);
  else {
    changes.get(document)?.elements.add(clearingFor.element);
    changes.get(document)?.kinds.add(clearingFor.kind);
  }
});

/** The changes since the last call. Undefined for the first call, and if there has been any of another kind. */
export function takeLocalChanges(document: DomDocument): LocalChanges | undefined {
  const taken = changes.get(document);
  changes.set(document, { elements: new Set(), kinds: new Set() });
  return taken;
}

/** The connected elements that are not inside any of the others, in tree order. */
export function outermostOf(elements: ReadonlySet<DomElement>): DomElement[] {
  const isInside = ({ parentElement: parent }: DomElement): boolean =>
    parent !== null && (elements.has(parent) || isInside(parent));
  const FOLLOWING = 4;
  return [...elements]
    .filter((element) => element.isConnected && !isInside(element))
    .sort((a: Internal, b) => (a.compareDocumentPosition(b) & FOLLOWING ? -1 : 1));
}
