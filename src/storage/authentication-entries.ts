import { percentDecode } from "../infra/data-url.ts";
import { parseUrl, type Url, userinfoOf } from "../infra/url.ts";

/** The `Authorization` value for a URL's username and password. https://www.rfc-editor.org/rfc/rfc7617#section-2 */
export function basicCredentials(url: Url): string {
  return `Basic ${btoa(String.fromCharCode(...percentDecode(userinfoOf(url))))}`;
}

function folderOf({ origin, path }: Url): string {
  return origin.serialized + path.slice(0, path.lastIndexOf("/") + 1);
}

/**
 * Each entry covers the folder that asked for it, and all below. Realms are not told apart.
 * https://fetch.spec.whatwg.org/#authentication-entry
 */
export class AuthenticationEntries {
  readonly #byFolder = new Map<string, string>();

  /** The `Authorization` value for a request to `url`, if there is one. */
  find(url: Url): string | null {
    return [...this.#byFolder].findLast(([folder]) => folderOf(url).startsWith(folder))?.[1] ?? null;
  }

  /** Keeps the username and password that `url` has. */
  add(url: Url): void {
    this.#byFolder.set(folderOf(url), basicCredentials(url));
  }

  remove(url: Url): void {
    this.#byFolder.delete(folderOf(url));
  }

  removeHosts(isRemoved: (host: string) => boolean): void {
    for (const folder of this.#byFolder.keys())
      if (isRemoved(parseUrl(folder)?.origin.host ?? "")) this.#byFolder.delete(folder);
  }
}
