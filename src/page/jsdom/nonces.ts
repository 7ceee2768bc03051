/** An element keeps its nonce apart from the attribute. https://html.spec.whatwg.org/multipage/urls-and-fetching.html#nonce-attributes */
import { after, type Internal, implementation, load } from "./internals.ts";
import type { DomElement } from "./nodes.ts";

const { cloningSteps } = load("jsdom/living/helpers/internal-constants.js");

export function nonceOf(element: DomElement): string {
  return (element as Internal)._nonce ?? "";
}

export function setNonce(element: DomElement, nonce: string): void {
  (element as Internal)._nonce = nonce;
}

/** Empties the attribute, and keeps the nonce. */
export function hideNonce(element: DomElement): void {
  const nonce = nonceOf(element);
  if (element.getAttribute("nonce")) element.setAttribute("nonce", "");
  setNonce(element, nonce);
}

after(implementation("nodes/Element"), "_attrModified", (self, name, value) => {
  if (name === "nonce") setNonce(self, value ?? "");
});

function copyNonce(original: Internal, copy: Internal): void {
  if (original._nonce !== undefined) setNonce(copy, original._nonce);
}

implementation("nodes/Element")[cloningSteps] = function (copy: Internal) {
  copyNonce(this, copy);
};
for (const name of ["Input", "Script", "Template", "TextArea"])
  after(implementation(`nodes/HTML${name}Element`), cloningSteps, copyNonce);
