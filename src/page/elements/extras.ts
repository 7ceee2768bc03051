import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { domInterface, extendDomInterface } from "../jsdom/interfaces.ts";
import {
  childNodes,
  type DomElement,
  type DomNode,
  elementsIn,
  formOwnerOf,
  isHTML,
  namedControl,
  unwrapDom,
  wrapperOf,
} from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";
import { isRendered } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";

const BLOCKS =
  /^(article|aside|blockquote|br|dd|div|dt|footer|form|h[1-6]|header|li|main|nav|p|pre|section|tr)$/;

function shownText(node: DomNode): string {
  if (node.nodeType === 3) return node.textContent.replace(/\s+/g, " ");
  const element = node as DomElement;
  if (node.nodeType !== 1 || isHTML(element, "script", "style") || !isRendered(element)) return "";
  const text = childNodes(element).map(shownText).join("");
  return BLOCKS.test(element.localName) ? `\n${text}\n` : text;
}

/** Near enough with no layout: each block is a line. */
function innerText(element: DomElement): string {
  if (isHTML(element, "script", "style") || !isRendered(element)) return element.textContent;
  // A text file is shown in a `<pre>`, which keeps its white space.
  const [first, second] = childNodes(element);
  if (first && !second && isHTML(first as DomElement, "pre")) return element.textContent;
  return shownText(element)
    .replace(/ *\n[ \n]*/g, "\n")
    .trim();
}

/** Members that pages commonly use, and that jsdom lacks. */
export function extendElements(scope: Scope): void {
  extendDomInterface(scope, "HTMLElement", (prototype) => {
    const unwrap = (self: unknown) => unwrapDom(self, "HTMLElement");
    defineAccessor(
      scope,
      prototype,
      "innerText",
      (self) => innerText(unwrap(self)),
      (self, text) => (unwrap(self).textContent = idl.DOMString(text ?? "")),
    );
  });
  extendDomInterface(scope, "Element", (prototype) => {
    for (const name of ["scroll", "scrollTo", "scrollBy", "scrollIntoView"]) {
      defineOperation(scope, prototype, name, 0, () => scope.ua.warn("not-modelled", `${name}()`));
    }
  });
  extendDomInterface(scope, "HTMLFormElement", (prototype) => {
    const get = (target: object, key: PropertyKey, form: unknown) =>
      typeof key === "string" && !(key in target) ? namedControl(form, key) : Reflect.get(target, key, form);
    Object.setPrototypeOf(prototype, new Proxy(Object.create(Object.getPrototypeOf(prototype)), { get }));
  });
}

/** `document.name` for a form or an image. https://html.spec.whatwg.org/multipage/dom.html#dom-document-nameditem */
export function nameOnDocument({ dom }: WindowScope, element: DomElement): void {
  const [name, wrapper] = [element.getAttribute("name"), wrapperOf(dom) as object];
  if (!name || name in wrapper) return;
  const find = () =>
    elementsIn(dom).find((each) => isHTML(each, "form", "img") && each.getAttribute("name") === name);
  Object.defineProperty(wrapper, name, {
    configurable: true,
    get: () => wrapperOf(find() ?? null) ?? undefined,
  });
}

/** A control hides its form's member of the same name, as `<input name=submit>` does `form.submit()`. */
export function nameOnForm(scope: WindowScope, control: DomElement): void {
  const { prototype } = domInterface(scope, "HTMLFormElement");
  for (const name of [control.getAttribute("name"), control.getAttribute("id")]) {
    const form = name !== null && Object.hasOwn(prototype, name) ? wrapperOf(formOwnerOf(control)) : null;
    if (name === null || form === null) continue;
    Object.defineProperty(form, name, {
      configurable: true,
      get: () => namedControl(form, name) ?? Reflect.get(prototype, name, form),
      set(value) {
        if (namedControl(form, name) === undefined) Reflect.set(prototype, name, value, form);
      },
    });
  }
}
