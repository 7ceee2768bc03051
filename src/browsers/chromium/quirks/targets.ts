import { isSameOrigin } from "../../../infra/origin.ts";
import { type Document, type Navigable, parentNavigable } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

/** Whether it is, or lies within, a document of the source's origin. */
function isWithinOwnOrigin(source: Document, navigable: Navigable | null): boolean {
  return (
    navigable !== null &&
    (isSameOrigin(navigable.activeDocument.origin, source.origin) ||
      isWithinOwnOrigin(source, parentNavigable(navigable)))
  );
}

function isRelated(source: Document, target: Navigable): boolean {
  const { tab } = source.navigable;
  if (isWithinOwnOrigin(source, target)) return true;
  return (
    target.container === null &&
    (target.tab === tab || target === tab.opener || isWithinOwnOrigin(source, target.tab.opener))
  );
}

const relatedTargets: Quirk = {
  id: "navigation-target-must-be-related",
  summary:
    "A page can navigate, or find by name, only what lies within a document of its origin, its own tab, its opener and its popups.",
  source: "observed",
  algorithms: (base) => ({
    /** A tab that has only just been opened may have no tie to its source. */
    isAllowedToNavigate(ua, source, target, hasUserActivation) {
      const isNewTab = target.container === null && target.activeDocument.isInitialAboutBlank;
      return (
        base.isAllowedToNavigate(ua, source, target, hasUserActivation) &&
        (isNewTab || isRelated(source, target))
      );
    },

    /** A name is not looked for where the source may not go. */
    findNavigableByTargetName(ua, source, name) {
      const found = base.findNavigableByTargetName(ua, source, name);
      return found && ua.isAllowedToNavigate(source, found, true) && isRelated(source, found) ? found : null;
    },
  }),
};

export const targets = [relatedTargets];
