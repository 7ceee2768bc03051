import { parseUrl, type Url } from "../../infra/url.ts";

/** A null address blocks its specifier. */
type SpecifierMap = Map<string, Url | null>;

export class Unresolved extends TypeError {
  readonly specifier: string;

  constructor(specifier: string, why: string) {
    super(`Failed to resolve module specifier "${specifier}". ${why}`);
    this.specifier = specifier;
  }
}

function asUrlLike(specifier: string, base: Url): Url | null {
  return /^\.{0,2}\//.test(specifier) ? parseUrl(specifier, base) : parseUrl(specifier);
}

function entriesOf(value: unknown, what: string): [string, unknown][] {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new TypeError(`${what} must be a JSON object.`);
  return Object.entries(value);
}

function parseSpecifierMap(value: unknown, base: Url): [string, Url | null][] {
  return entriesOf(value, "A specifier map").flatMap(([key, address]): [string, Url | null][] => {
    const url = typeof address === "string" ? asUrlLike(address, base) : null;
    const fits = !key.endsWith("/") || url?.href.endsWith("/");
    return key === "" ? [] : [[asUrlLike(key, base)?.href ?? key, fits ? url : null]];
  });
}

/** The keys that are the text or a folder above it, longest first. */
function matchingKeys(keys: Iterable<string>, text: string): string[] {
  return [...keys]
    .filter((key) => key === text || (key.endsWith("/") && text.startsWith(key)))
    .sort((a, b) => b.length - a.length);
}

/** https://html.spec.whatwg.org/multipage/webappapis.html#import-maps */
export class ImportMap {
  /** The top-level map has the empty scope. */
  readonly #scopes = new Map<string, SpecifierMap>();
  readonly #integrity = new Map<string, string>();
  readonly #resolved = new Set<string>();

  /** Merges in a parsed map. Earlier rules win, and so does whatever was already resolved without one. */
  register(json: unknown, base: Url): void {
    const {
      imports = {},
      scopes = {},
      integrity = {},
    } = Object.fromEntries(entriesOf(json, "An import map"));
    const parsed = entriesOf(scopes, "'scopes'").map(
      ([prefix, map]) => [parseUrl(prefix, base)?.href, parseSpecifierMap(map, base)] as const,
    );
    const hashes = entriesOf(integrity, "'integrity'");
    for (const [prefix, rules] of [["", parseSpecifierMap(imports, base)] as const, ...parsed]) {
      if (prefix === undefined) continue;
      const fresh = rules.filter(([key]) => prefix !== "" || !this.#resolved.has(key));
      this.#scopes.set(prefix, new Map([...fresh, ...(this.#scopes.get(prefix) ?? [])]));
    }
    for (const [key, hash] of hashes) {
      const href = asUrlLike(key, base)?.href;
      if (href !== undefined && typeof hash === "string" && !this.#integrity.has(href))
        this.#integrity.set(href, hash);
    }
  }

  integrityOf(url: Url): string {
    return this.#integrity.get(url.href) ?? "";
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#resolve-a-module-specifier */
  resolve(specifier: string, base: Url): Url {
    const asUrl = asUrlLike(specifier, base);
    const normalized = asUrl?.href ?? specifier;
    for (const prefix of [...matchingKeys(this.#scopes.keys(), base.href), ""]) {
      const map = this.#scopes.get(prefix);
      const [key] = matchingKeys(map?.keys() ?? [], normalized);
      if (key === undefined) continue;
      const address = map?.get(key);
      const url = address && key !== normalized ? parseUrl(normalized.slice(key.length), address) : address;
      if (!address || !url?.href.startsWith(address.href))
        throw new Unresolved(
          specifier,
          `Import Map: "${normalized}" matches with "${key}" but is blocked by ${address ? "backtracking" : "a null value"}`,
        );
      return url;
    }
    if (asUrl === null)
      throw new Unresolved(specifier, 'Relative references must start with either "/", "./", or "../".');
    this.#resolved.add(normalized);
    return asUrl;
  }
}
