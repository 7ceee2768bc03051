import type { Link } from "../../speculation/links.ts";
import { speculationOf } from "../../speculation/records.ts";
import type { RuleSet } from "../../speculation/rules.ts";
import { fireEvent } from "../jsdom/events.ts";
import { childText, type DomElement, elementsIn, ScriptFlags } from "../jsdom/nodes.ts";
import { nonceOf } from "../jsdom/nonces.ts";
import { isRendered } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { defaultTarget, hyperlinkOf, isLink } from "./hyperlink.ts";

const ruleSets = new WeakMap<DomElement, RuleSet>();
const links = new WeakMap<DomElement, Link>();

/** One object for each element, since the model knows the link under the pointer by its identity. */
function linkOf(scope: WindowScope, element: DomElement, fallbackTarget: string | null): Link {
  const link = links.get(element) ?? {
    get isRendered() {
      return scope.enter(() => isRendered(element)) ?? false;
    },
    matches: (selector: string) => element.matches(selector),
  };
  links.set(element, Object.assign(link, hyperlinkOf(scope, element, fallbackTarget)));
  return links.get(element) as Link;
}

/** Has document rules range over the window's DOM. */
export function supplyLinks(scope: WindowScope): void {
  speculationOf(scope.document).linkSource = {
    links() {
      const fallbackTarget = defaultTarget(scope);
      return elementsIn(scope.dom)
        .filter(isLink)
        .map((element) => linkOf(scope, element, fallbackTarget));
    },
    isValidSelector(selector) {
      try {
        return (
          scope.enter(() => (scope.dom.createElement("a").matches(selector), selector.trim() !== "")) ?? false
        );
      } catch {
        return false;
      }
    },
  };
}

export function withdrawRules({ ua, document }: WindowScope, script: DomElement): void {
  const ruleSet = ruleSets.get(script);
  if (ruleSet !== undefined && ruleSets.delete(script)) ua.unregisterRuleSet(document, ruleSet);
}

/** Puts the script's present text in place of any rules that it had. */
export function registerRules(scope: WindowScope, script: DomElement): void {
  const { ua, document, environment, global } = scope;
  const [text, nonce] = [childText(script), nonceOf(script)];
  withdrawRules(scope, script);
  if (text === "") return;
  const { parserInserted } = new ScriptFlags(script);
  const ruleSet = ua.addInlineRuleSet(document, text, nonce, parserInserted);
  if (ruleSet !== null) ruleSets.set(script, ruleSet);
  else if (
    ua.implementsApi("speculationrules") &&
    ua.blockInlineByCsp(environment, "script speculationrules", text, nonce, parserInserted) === null
  ) {
    // The model has already put the error in the trace.
    const error = new scope.intrinsics.TypeError("The speculation rules are not valid");
    fireEvent(global, "error", {
      as: "ErrorEvent",
      cancelable: true,
      message: `Uncaught TypeError: ${error.message}`,
      filename: scope.url.href,
      error,
    });
  }
}

/** `path` is the element under the pointer, and its ancestors. */
export function pointAtLink(scope: WindowScope, action: "hover" | "press", path: DomElement[]): void {
  const element = path.find(isLink);
  const link = element === undefined ? null : linkOf(scope, element, defaultTarget(scope));
  if (action === "press" && link !== null) scope.ua.pressLink(scope.document, link);
  else scope.ua.movePointer(scope.document, link);
}
