import type { Path } from "../../scenario/load/tree.ts";
import { patternText } from "../../scenario/url-pattern.ts";
import { patternOf } from "../../session/expect/requests.ts";
import { Inexpressible } from "./inexpressible.ts";

/** A URL pattern as the test's helper and server take it. `rest` is a regular expression for what follows `url`. */
export interface ExportedPattern {
  url: string;
  prefix: boolean;
  rest?: string;
}

export function exportPattern(text: string, where?: Path): ExportedPattern {
  const { url, prefix, rest } = patternOf(text);
  if (!rest) return { url, prefix };
  if (!/\/\/.*\//.test(url))
    throw new Inexpressible("a test has to place each origin among WPT's, so none can have a *", where);
  return { url, prefix, rest: rest.regExp.source };
}

/** The same, or its text where that is as plain. */
export function exportPatternBriefly(text: string): ExportedPattern | string {
  const pattern = exportPattern(text);
  return pattern.rest !== undefined || pattern.url.includes("*") ? pattern : patternText(patternOf(text));
}
