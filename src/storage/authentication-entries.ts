import type { Challenge, Login } from "../fetch/challenges.ts";
import type { Url } from "../infra/url.ts";

/** https://fetch.spec.whatwg.org/#authentication-entry */
export interface AuthenticationEntry extends Login {
  readonly origin: Url["origin"];
  /** The latest one, whose scheme and realm never change. */
  challenge: Challenge;
  /** How many requests have answered that challenge's nonce. */
  uses: number;
  /** Requests for these and all below them carry the entry unasked. */
  readonly folders: Set<string>;
}

/** The logins that the browser remembers, one for each origin, scheme and realm. */
export class AuthenticationEntries {
  #entries: AuthenticationEntry[] = [];

  /** The entry that has the closest folder around `url`, and of several the newest. */
  find({ origin, path }: Url): AuthenticationEntry | null {
    let [found, closest]: [AuthenticationEntry | null, number] = [null, 0];
    for (const entry of this.#entries) {
      if (entry.origin.key !== origin.key) continue;
      for (const folder of entry.folders)
        if (path.startsWith(folder) && folder.length >= closest) [found, closest] = [entry, folder.length];
    }
    return found;
  }

  findForRealm({ origin }: Url, { scheme, realm }: Challenge): AuthenticationEntry | null {
    const fits = ({ origin: { key }, challenge }: AuthenticationEntry) =>
      key === origin.key && challenge.scheme === scheme && challenge.realm === realm;
    return this.#entries.find(fits) ?? null;
  }

  /** Keeps an entry for the folder of `url`, in place of any other for its realm. */
  add(entry: AuthenticationEntry, url: Url): void {
    const old = this.findForRealm(url, entry.challenge);
    for (const folder of old?.folders ?? []) entry.folders.add(folder);
    entry.folders.add(url.path.slice(0, url.path.lastIndexOf("/") + 1));
    this.#entries = [...this.#entries.filter((other) => other !== old), entry];
  }

  remove(entry: AuthenticationEntry): void {
    this.#entries = this.#entries.filter((other) => other !== entry);
  }

  removeHosts(isRemoved: (host: string) => boolean): void {
    this.#entries = this.#entries.filter(({ origin }) => !isRemoved(origin.host));
  }
}
