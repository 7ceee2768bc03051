import { exposeInterfaces } from "../idl/interface.ts";
import { convertArguments, defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, type DomNode, elementsIn, unwrapDom } from "../jsdom/nodes.ts";
import { rootOf } from "../jsdom/trees.ts";
import type { Scope } from "../scope.ts";
import { Animation, DocumentTimeline } from "./animation.ts";
import { AnimationEffect, KeyframeEffect, keyframes, timing } from "./effect.ts";

function animationsOf(scope: Scope, isWanted: (element: DomElement) => boolean): Animation[] {
  return [...DocumentTimeline.of(scope).animations].filter(
    ({ effect, isRelevant }) => isRelevant && effect?.element && isWanted(effect.element),
  );
}

export function exposeAnimations(scope: Scope): void {
  extendDomInterface(scope, "Element", (prototype) => {
    defineOperation(scope, prototype, "animate", 1, (self, args) => {
      const [frames, options] = convertArguments([idl.any, idl.optional(idl.any)], args);
      const effect = new KeyframeEffect(
        scope,
        unwrapDom(self, "Element"),
        keyframes(frames),
        timing(options),
      );
      const animation = new Animation(scope, effect);
      animation.id = idl.DOMString((idl.isObject(options) ? options.id : null) ?? "");
      animation.play();
      return animation;
    });
    defineOperation(scope, prototype, "getAnimations", 0, (self, [options]) => {
      const element = unwrapDom(self, "Element");
      const wanted = idl.isObject(options) && options.subtree ? elementsIn(element) : [element];
      return animationsOf(scope, (each) => wanted.includes(each));
    });
  });
  for (const name of ["Document", "ShadowRoot"]) {
    extendDomInterface(scope, name, (prototype) => {
      defineOperation(scope, prototype, "getAnimations", 0, (self) =>
        animationsOf(scope, (each) => rootOf(each) === unwrapDom<DomNode>(self, name)),
      );
      if (name === "Document") defineAccessor(scope, prototype, "timeline", () => DocumentTimeline.of(scope));
    });
  }
  exposeInterfaces(scope, Animation, AnimationEffect, DocumentTimeline, KeyframeEffect);
}
