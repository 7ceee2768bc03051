import { getOrCreate } from "../infra/lists.ts";
import { matchesUrl, patternText, type UrlPattern, withoutQuery } from "../scenario/url-pattern.ts";

interface Row<Item> {
  readonly url: string;
  readonly item: Item;
}

/** A growing list of things that have URLs. Asking for a pattern again looks only at what is new. */
export class UrlIndex<Item> {
  readonly #rows: Row<Item>[] = [];
  readonly #rowsByUrl = new Map<string, Row<Item>[]>();
  readonly #answers = new Map<string, { read: number; items: Item[] }>();
  #filed = 0;

  /** `url` is serialized, without a fragment. */
  add(url: string, item: Item): void {
    this.#rows.push({ url, item });
  }

  /** Oldest first. */
  matching(pattern: UrlPattern): readonly Item[] {
    const rows = pattern.prefix ? this.#rows : this.#rowsOf(pattern.url);
    const answer = getOrCreate(this.#answers, patternText(pattern), () => ({
      read: 0,
      items: [],
    }));
    for (const { url, item } of rows.slice(answer.read))
      if (matchesUrl(pattern, url)) answer.items.push(item);
    answer.read = rows.length;
    return answer.items;
  }

  /** Rows are filed only once a URL is asked for, which most long runs never do. */
  #rowsOf(wanted: string): readonly Row<Item>[] {
    for (; this.#filed < this.#rows.length; this.#filed++) {
      const row = this.#rows[this.#filed] as Row<Item>;
      for (const key of new Set([row.url, withoutQuery(row.url)])) {
        const alike = this.#rowsByUrl.get(key);
        if (alike) alike.push(row);
        else this.#rowsByUrl.set(key, [row]);
      }
    }
    return this.#rowsByUrl.get(wanted) ?? [];
  }
}
