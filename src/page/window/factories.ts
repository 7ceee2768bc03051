import { forPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { type DomElement, wrapperOf } from "../jsdom/nodes.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { WindowScope } from "./window-scope.ts";

function exposeFactory(
  scope: WindowScope,
  name: string,
  tag: string,
  interfaceName: string,
  setUp: (element: DomElement, args: unknown[]) => void,
): void {
  defineLazily(scope.global, name, () => {
    const create = (args: unknown[]) => {
      const element = scope.dom.createElement(tag);
      setUp(element, args);
      return wrapperOf(element);
    };
    const factory = scope.createConstructor(name, 0, (_, args) => forPage(scope, () => create(args)));
    return Object.assign(factory, { prototype: domInterface(scope, interfaceName).prototype });
  });
}

function setAttributes(element: DomElement, attributes: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, idl.DOMString(value));
}

export function exposeFactories(scope: WindowScope): void {
  exposeFactory(scope, "Image", "img", "HTMLImageElement", (image, [width, height]) =>
    setAttributes(image, { width, height }),
  );
  exposeFactory(scope, "Audio", "audio", "HTMLAudioElement", (audio, [src]) =>
    setAttributes(audio, { preload: "auto", src }),
  );
  exposeFactory(
    scope,
    "Option",
    "option",
    "HTMLOptionElement",
    (option, [text = "", value, byDefault, selected]) => {
      option.textContent = idl.DOMString(text);
      setAttributes(option, { value, selected: byDefault ? "" : undefined });
      Object.assign(option, { selected: Boolean(selected) });
    },
  );
  defineLazily(scope.global, "HTMLDocument", () => domInterface(scope, "Document"));
}
