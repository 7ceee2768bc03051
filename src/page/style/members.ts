import { exposeInterfaces } from "../idl/interface.ts";
import { defineAccessor, defineOperation, forPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, type DomNode, unwrapDom, wrapperOf } from "../jsdom/nodes.ts";
import {
  adoptedSheets,
  createSheetList,
  type DomSheet,
  isConstructedFor,
  noteSheetChange,
} from "../jsdom/style-sheets.ts";
import { DomError } from "../scope.ts";
import { isRendered } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { Style } from "./cascade.ts";
import { FontFace } from "./font-face.ts";
import { FontFaceSet, FontFaceSetLoadEvent } from "./font-face-set.ts";
import { sheetsOfTree } from "./rules.ts";

function adoptable(root: DomNode, value: unknown): DomSheet {
  const sheet = unwrapDom<DomSheet>(value, "CSSStyleSheet");
  if (!isConstructedFor(root, sheet))
    throw new DomError("NotAllowedError", "Can't adopt non-constructed stylesheets.");
  return sheet;
}

/** The array that a page sees, whose every change is passed on. https://drafts.csswg.org/cssom/#dom-documentorshadowroot-adoptedstylesheets */
function observableSheets(scope: WindowScope, root: DomNode): unknown[] {
  const passOn = (items: unknown[]) => {
    const sheets = items.filter(() => true).map((item) => unwrapDom<DomSheet>(item, "CSSStyleSheet"));
    adoptedSheets(root).splice(0, Number.POSITIVE_INFINITY, ...sheets);
    noteSheetChange(root);
    return true;
  };
  return new Proxy(scope.createArray([]), {
    set(items, key, value) {
      if (typeof key === "string" && /^\d+$/.test(key)) forPage(scope, () => void adoptable(root, value));
      return Reflect.set(items, key, value) && passOn(items);
    },
    deleteProperty: (items, key) => Reflect.deleteProperty(items, key) && passOn(items),
  });
}

const visibilityOptions = idl.dictionary("CheckVisibilityOptions", {
  checkOpacity: idl.boolean,
  checkVisibilityCSS: idl.boolean,
  opacityProperty: idl.boolean,
  visibilityProperty: idl.boolean,
});

/** https://drafts.csswg.org/cssom-view/#dom-element-checkvisibility */
function checkVisibility(element: DomElement, options: ReturnType<typeof visibilityOptions>): boolean {
  const style = Style.of(element);
  if (!isRendered(element) || style.keyword("display") === "contents") return false;
  const isClear = (each: Style | null): boolean =>
    each !== null && (Number.parseFloat(each.keyword("opacity")) === 0 || isClear(each.parent));
  if ((options.checkOpacity || options.opacityProperty) && isClear(style)) return false;
  return (
    !(options.checkVisibilityCSS || options.visibilityProperty) ||
    /^(visible|)$/.test(style.keyword("visibility"))
  );
}

export function exposeStyleMembers(scope: WindowScope): void {
  const arrays = new WeakMap<DomNode, unknown[]>();
  for (const name of ["Document", "ShadowRoot"]) {
    extendDomInterface(scope, name, (prototype) => {
      const arrayOf = (self: unknown) => {
        const root = unwrapDom<DomNode>(self, name);
        if (!arrays.has(root)) arrays.set(root, observableSheets(scope, root));
        return arrays.get(root) as unknown[];
      };
      defineAccessor(scope, prototype, "adoptedStyleSheets", arrayOf, (self, value) => {
        const sheets = idl.sequence((item) => wrapperOf(adoptable(unwrapDom(self, name), item)))(value);
        Object.assign(arrayOf(self), sheets, { length: sheets.length });
      });
    });
  }
  extendDomInterface(scope, "ShadowRoot", (prototype) =>
    defineAccessor(scope, prototype, "styleSheets", (self) =>
      createSheetList(scope.dom, sheetsOfTree(unwrapDom(self, "ShadowRoot"))),
    ),
  );
  extendDomInterface(scope, "Document", (prototype) =>
    defineAccessor(scope, prototype, "fonts", () => FontFaceSet.of(scope)),
  );
  extendDomInterface(scope, "Element", (prototype) =>
    defineOperation(scope, prototype, "checkVisibility", 0, (self, [options]) =>
      checkVisibility(unwrapDom(self, "Element"), visibilityOptions(options)),
    ),
  );
  exposeInterfaces(scope, FontFace, FontFaceSet, FontFaceSetLoadEvent);
}
