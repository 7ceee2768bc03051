import { acceptsDeclaration, type DomDocument } from "../jsdom/nodes.ts";
import { asFunction, holds, unquote } from "./syntax.ts";

export function isSupportedFontFormat(format: string): boolean {
  return /^(collection|(opentype|truetype|woff2?)(-variations)?)$/i.test(unquote(format));
}

export function isSupportedFontTechnology(technology: string): boolean {
  return !/^(color-svg|features-graphite|incremental)/i.test(technology);
}

/** Another engine's prefix makes a declaration invalid. */
export function isForOtherEngine(text: string): boolean {
  return /(^|[\s,(])-(moz|ms|o)-[-\w]+(\(|$)/i.test(text);
}

/** It goes by what jsdom's parser accepts. */
export function supportsDeclaration(document: DomDocument, property: string, value: string): boolean {
  return (
    !isForOtherEngine(property) &&
    acceptsDeclaration(document, property, value.replace(/\benv\(/gi, "var(--"))
  );
}

function isValidSelector(document: DomDocument, selector: string): boolean {
  try {
    document.createElement("p").matches(selector);
    return true;
  } catch {
    return false;
  }
}

/** A declaration needs no brackets around it. https://drafts.csswg.org/css-conditional-3/#at-supports */
export function supportsCondition(document: DomDocument, condition: string): boolean {
  const [, property, value = ""] = /^\s*([-\w]+)\s*:(.*)$/s.exec(condition) ?? [];
  if (property !== undefined) return supportsDeclaration(document, property, value.trim());
  return holds(condition, (term) => {
    const { name, inside = "" } = asFunction(term) ?? {};
    if (name === "font-format") return isSupportedFontFormat(inside);
    if (name === "font-tech") return isSupportedFontTechnology(inside);
    if (name === "selector") return isValidSelector(document, inside);
    return name === "" && supportsCondition(document, inside);
  });
}
