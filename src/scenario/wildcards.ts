import type { UrlPattern } from "./url-pattern.ts";

/** Of a pattern that has a `*` before its end. */
export const wildcardLimits = { stars: 32, length: 8192 };

/** `:*` stands for any port or none, and `**` between slashes for any folders or none. */
const WILDCARD = /(:\*(?=\/|$)(?<=^[^/]*\/\/[^/]*)|(?=\*\*\/)(?<=^[^/]*\/\/[^?]*\/)(?:\*\*\/)+|\*+)/;

/** What a wildcard takes, as little as will do. It stays within the scheme, host, path or query that it is in. */
function gapFor(wildcard: string, before: string): string {
  if (wildcard === ":*") return "(?::\\d+)?(?=/)";
  if (wildcard.endsWith("/")) return "(?:[^?]*?/)??";
  if (before.includes("?")) return ".*?";
  if (before === "") return "[^:]*?";
  return /^[^/]*\/\/[^/]*$/.test(before) ? "[^/]*?" : "[^?]*?";
}

/**
 * Turns a normalised pattern into a regular expression that Python reads too. The text after each wildcard
 * but the last is taken at its first place, for good, so matching never backtracks past one wildcard.
 */
export function compileWildcards(text: string): UrlPattern | null {
  if (text.length > wildcardLimits.length || text.split("*").length - 1 > wildcardLimits.stars) return null;
  const [url = "", ...pieces] = text.split(WILDCARD);
  if (pieces.length === 0) return { url, prefix: false };
  let [before, source, part, groups, length] = [url, "^", "", 0, url.length];
  for (let at = 0; at < pieces.length; at += 2) {
    const [wildcard = "", literal = ""] = pieces.slice(at);
    // A port cannot take up what the wildcard before it has left, so the two are matched as one.
    if (part !== "" && wildcard !== ":*") [source, part] = [`${source}(?=(${part}))(?:\\${++groups})`, ""];
    part += gapFor(wildcard, before) + literal.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
    before += wildcard + literal;
    length += literal.length;
  }
  source += part;
  if (!text.endsWith("*")) source += text.includes("?") ? "$" : "(?:\\?|$)";
  return { url, prefix: true, rest: { regExp: new RegExp(source), text, length } };
}
