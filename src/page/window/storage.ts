import { failedTo } from "../idl/calls.ts";
import { defineAccessor } from "../idl/members.ts";
import { fireEvent } from "../jsdom/events.ts";
import { createStorage, type StorageArea } from "../jsdom/globals.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

type StorageType = "local" | "session";

/** In UTF-16 code units of keys and values, as in browsers. */
const QUOTA = 5 * 1024 * 1024;

function whyNoStorage({ document }: WindowScope): string {
  if (document.sandboxFlags.has("origin"))
    return "The document is sandboxed and lacks the 'allow-same-origin' flag.";
  return document.url.scheme === "data"
    ? "Storage is disabled inside 'data:' URLs."
    : "Access is denied for this document.";
}

/** https://html.spec.whatwg.org/multipage/webstorage.html#the-storage-interface */
class WebStorage implements StorageArea {
  readonly wrapper: object;
  readonly #scope: WindowScope;
  readonly #type: StorageType;

  constructor(scope: WindowScope, type: StorageType) {
    this.#scope = scope;
    this.#type = type;
    this.keys();
    this.wrapper = createStorage(scope, this);
  }

  static of(scope: WindowScope, type: StorageType): WebStorage {
    return scope.once(`${type}Storage`, () => new WebStorage(scope, type));
  }

  keys(): string[] {
    return [...this.#items.keys()];
  }

  get(key: string): string | null {
    return this.#items.get(key) ?? null;
  }

  set(key: string, value: string): void {
    const oldValue = this.get(key);
    if (oldValue === value) return;
    let size = key.length + value.length;
    for (const [otherKey, otherValue] of this.#items)
      if (otherKey !== key) size += otherKey.length + otherValue.length;
    if (size > QUOTA)
      throw this.#scope.toPageError(
        new DomError("QuotaExceededError", `Setting the value of '${key}' exceeded the quota.`),
        failedTo.execute("setItem", "Storage"),
      );
    this.#items.set(key, value);
    this.#broadcast(key, oldValue, value);
  }

  remove(key: string): void {
    const oldValue = this.get(key);
    if (this.#items.delete(key)) this.#broadcast(key, oldValue, null);
  }

  clear(): void {
    if (this.#items.size === 0) return;
    this.#items.clear();
    this.#broadcast(null, null, null);
  }

  /** Looked up each time, since clearing and activating a prerender both replace it. */
  get #items(): Map<string, string> {
    const { ua, environment } = this.#scope;
    const area = ua.obtainStorageArea(environment, this.#type);
    if (area === null) throw new DomError("SecurityError", whyNoStorage(this.#scope));
    return area;
  }

  #broadcast(key: string | null, oldValue: string | null, newValue: string | null): void {
    const url = this.#scope.url.href;
    for (const peer of this.#scope.peers()) {
      if (peer === this.#scope || peer.environment.kind !== "window") continue;
      if (!peer.ua.getsStorageEvents(peer.environment)) continue;
      const other = WebStorage.of(peer as WindowScope, this.#type);
      const event = { as: "StorageEvent", key, oldValue, newValue, url, storageArea: other.wrapper };
      if (other.#items === this.#items) peer.queueTask(() => fireEvent(peer.global, "storage", event));
    }
  }
}

export function exposeStorage(scope: WindowScope): void {
  for (const type of ["local", "session"] as const)
    defineAccessor(scope, scope.global, `${type}Storage`, () => WebStorage.of(scope, type).wrapper);
}
