import { getOrCreate } from "../infra/lists.ts";
import { matchesUrl, patternText, type UrlPattern, withoutQuery } from "./url-pattern.ts";

interface Row<Item> {
  readonly url: string;
  readonly item: Item;
}

/** A growing list of things that have URLs. Asking for a pattern again looks only at what is new. */
export class UrlIndex<Item> {
  readonly #rows: Row<Item>[] = [];
  readonly #rowsByUrl = new Map<string, Row<Item>[]>();
  readonly #answers = new Map<string, { read: number; items: Item[] }>();

  /** `url` is serialized, without a fragment. */
  add(url: string, item: Item): void {
    const row = { url, item };
    this.#rows.push(row);
    for (const key of new Set([url, withoutQuery(url)]))
      getOrCreate(this.#rowsByUrl, key, () => []).push(row);
  }

  /** Oldest first. */
  matching(pattern: UrlPattern): readonly Item[] {
    const rows = pattern.prefix ? this.#rows : (this.#rowsByUrl.get(pattern.url) ?? []);
    const answer = getOrCreate(this.#answers, patternText(pattern), () => ({
      read: 0,
      items: [],
    }));
    for (const { url, item } of rows.slice(answer.read))
      if (matchesUrl(pattern, url)) answer.items.push(item);
    answer.read = rows.length;
    return answer.items;
  }
}
