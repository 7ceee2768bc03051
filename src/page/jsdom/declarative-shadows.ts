import { type Internal, implementation, load } from "./internals.ts";

const { isValidHostElementName } = load("jsdom/living/helpers/shadow-dom.js");
const element = implementation("nodes/Element");
const { attachShadow } = element;

/** A script that attaches a shadow root where markup made one gets that one, emptied. */
element.attachShadow = function (init: { mode: string }) {
  const root = this._shadowRoot;
  if (!root?._isDeclarative || root.mode !== init.mode) return attachShadow.call(this, init);
  root._isDeclarative = false;
  root._replaceAll(null);
  return root;
};

/**
 * Makes a `<template shadowrootmode>` that has just been parsed into its parent's shadow tree.
 * https://html.spec.whatwg.org/multipage/scripting.html#attr-template-shadowrootmode
 */
export function attachDeclaredShadow(template: Internal): void {
  const [mode, host] = [template.getAttribute("shadowrootmode")?.toLowerCase(), template.parentElement];
  if ((mode !== "open" && mode !== "closed") || host === null || host._shadowRoot) return;
  if (!isValidHostElementName(host.localName) && !host.localName.includes("-")) return;
  template.remove();
  Object.assign(host.attachShadow({ mode }), { _isDeclarative: true }).appendChild(template.content);
}
