import { parseUrl } from "../../infra/url.ts";

// On WPT's server one handler answers for every URL of a scenario, and takes that URL's path as its query. So scripts,
// markup and headers get a mark where each path begins, which the test replaces with the way to the handler.

export const MARK = "/~/";

/** The names of XML namespaces look like URLs. */
export const ORIGIN = /https?:\/\/(?!www\.w3\.org\b)[a-z\d][\w.-]*(?::\d+)?/gi;

const afterOrigin = new RegExp(`(${ORIGIN.source})/(?!~/)`, "gi");
const fromRoot = /(?<=["'`]|\burl\(|\b(?:src|href|action|ping|url)=)\/(?![/*>]|~\/)/gi;
const relativeAttribute = /(<\w[^<>]*\s(?:src|href|action)=["']?)([\w.?][^\s"'<>:]*)(?=[\s"'>])/gi;
const relativeImport = /(\b(?:from|import)\s*\(?\s*["'])(\.\.?\/[^"']*)/g;

/**
 * Marks the URLs that are written out in some text, and with `base`, the relative ones in its tags and imports. This
 * goes by looks alone. The rehearsal finds out whether it has missed one, or marked what is no URL.
 */
export function markUrls(text: string, base?: string): string {
  const resolve = (whole: string, lead: string, relative: string) => {
    const url = base === undefined ? null : parseUrl(relative, parseUrl(base) ?? undefined);
    return url ? lead + url.href : whole;
  };
  return text
    .replace(relativeAttribute, resolve)
    .replace(relativeImport, resolve)
    .replace(afterOrigin, `$1${MARK}`)
    .replace(fromRoot, MARK);
}

/** The server resolves a `Location` itself. The values of most headers hold no URL that a browser would follow. */
export function markHeader(name: string, value: string): string {
  if (/^link$/i.test(name)) return markUrls(value.replace(/<\/(?!\/)/g, `<${MARK}`));
  return /^(refresh|speculation-rules)$/i.test(name) ? markUrls(value) : value;
}
