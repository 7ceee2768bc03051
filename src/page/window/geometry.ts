/** Members that frameworks touch as they start, whose true answers would need layout. */

import { VIEWPORT } from "../../infra/viewport.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { domInterface, extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomDocument, type DomElement, unwrapDom, wrapperOf } from "../jsdom/nodes.ts";
import { type Size, sizeOf } from "../style/boxes.ts";
import { isRendered } from "./rendering.ts";
import type { WindowScope } from "./window-scope.ts";

/** Every box is at the top left corner of the screen, and nothing overflows. */
function exposeSizes(scope: WindowScope): void {
  const rectangle = ({ width, height }: Size) =>
    Reflect.construct(domInterface(scope, "DOMRect"), [0, 0, width, height]);
  const defineLengths = (prototype: object, prefix: string, measure: (element: DomElement) => Size) => {
    for (const [name, side] of [
      ["Width", "width"],
      ["Height", "height"],
    ] as const)
      defineAccessor(scope, prototype, prefix + name, (self) =>
        Math.round(measure(unwrapDom(self, "Element"))[side]),
      );
  };
  const isRoot = (element: DomElement) => element === scope.dom.documentElement;
  extendDomInterface(scope, "Element", (prototype) => {
    defineLengths(prototype, "client", (element) => (isRoot(element) ? VIEWPORT : sizeOf(element)));
    defineLengths(prototype, "scroll", (element) => {
      const { width, height } = sizeOf(element);
      return { width, height: Math.max(height, isRoot(element) ? VIEWPORT.height : 0) };
    });
    defineOperation(scope, prototype, "getBoundingClientRect", 0, (self) =>
      rectangle(sizeOf(unwrapDom(self, "Element"))),
    );
    defineOperation(scope, prototype, "getClientRects", 0, (self) => {
      const element = unwrapDom(self, "Element");
      return isRendered(element) ? [rectangle(sizeOf(element))] : [];
    });
  });
  extendDomInterface(scope, "HTMLElement", (prototype) => {
    defineLengths(prototype, "offset", sizeOf);
    defineAccessor(scope, prototype, "offsetParent", (self) => {
      const [element, { body }] = [unwrapDom(self, "HTMLElement"), scope.dom];
      return wrapperOf(element !== body && !isRoot(element) && isRendered(element) ? body : null);
    });
  });
}

export function exposeGeometry(scope: WindowScope): void {
  exposeSizes(scope);
  extendDomInterface(scope, "Range", (prototype) => {
    defineOperation(scope, prototype, "getBoundingClientRect", 0, () =>
      Reflect.construct(domInterface(scope, "DOMRect"), []),
    );
    defineOperation(scope, prototype, "getClientRects", 0, () => []);
  });
  extendDomInterface(scope, "Document", (prototype) =>
    defineAccessor(scope, prototype, "scrollingElement", (self) => {
      const { compatMode, body, documentElement } = unwrapDom<DomDocument>(self, "Document");
      return wrapperOf(compatMode === "BackCompat" ? body : documentElement);
    }),
  );
  // The pointer goes only where a step sends it, so capturing it changes no event's target.
  extendDomInterface(scope, "Element", (prototype) => {
    const captors = new Map<number, DomElement>();
    const has = (self: unknown, id: unknown) => captors.get(idl.long(id)) === unwrapDom(self, "Element");
    defineOperation(scope, prototype, "hasPointerCapture", 1, (self, [id]) => has(self, id));
    defineOperation(
      scope,
      prototype,
      "setPointerCapture",
      1,
      (self, [id]) => void captors.set(idl.long(id), unwrapDom(self, "Element")),
    );
    defineOperation(scope, prototype, "releasePointerCapture", 1, (self, [id]) => {
      if (has(self, id)) captors.delete(idl.long(id));
    });
  });
}
