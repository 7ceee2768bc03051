import { splitHeaderValue } from "./http-syntax.ts";
import { intern } from "./intern.ts";
import { memoize } from "./memo.ts";

/** A name in lower case. */
export const headerKey: (name: string) => string = memoize(1024, (name) => intern(name.toLowerCase()));

function lengthBit(key: string): number {
  return 1 << (key.length % 30);
}

export interface Header {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly value: string;
}

/**
 * Names and values are byte strings. Look-ups take a lower-case name; additions keep the case given.
 * The algorithms that pages reach, and that patches can replace, are in `fetch/headers`.
 * https://fetch.spec.whatwg.org/#concept-header-list
 */
export class HeaderList {
  #headers: Header[];
  /** A bit for the length of each name that it has ever had. Most look-ups are for an absent name, and end here. */
  #lengths = 0;

  constructor(headers: Header[] = []) {
    this.#headers = headers;
    for (const { key } of headers) this.#lengths |= lengthBit(key);
  }

  static from(pairs: Iterable<readonly [string, string]>): HeaderList {
    const list = new HeaderList();
    for (const [name, value] of pairs) list.append(name, value);
    return list;
  }

  get all(): readonly Header[] {
    return this.#headers;
  }

  /** The copy has any field that a patch has added. */
  clone(): HeaderList {
    const copy = new HeaderList(this.#headers.slice()) as this;
    for (const field in this) copy[field] = this[field];
    return copy;
  }

  has(key: string): boolean {
    return this.find(key) !== undefined;
  }

  /** The first line with that name. */
  find(key: string): Header | undefined {
    if (!(this.#lengths & lengthBit(key))) return undefined;
    for (const header of this.#headers) if (header.key === key) return header;
    return undefined;
  }

  /** The values of every line with that name, joined. */
  get(key: string): string | null {
    if (!(this.#lengths & lengthBit(key))) return null;
    let joined: string | null = null;
    for (const header of this.#headers) {
      if (header.key === key) joined = joined === null ? header.value : `${joined}, ${header.value}`;
    }
    return joined;
  }

  lines(key: string): string[] {
    const values: string[] = [];
    if (!(this.#lengths & lengthBit(key))) return values;
    for (const header of this.#headers) if (header.key === key) values.push(header.value);
    return values;
  }

  /** The comma-separated members of the header. */
  members(key: string): string[] | null {
    const value = this.get(key);
    return value === null ? null : splitHeaderValue(value);
  }

  append(name: string, value: string): void {
    const key = headerKey(name);
    this.#lengths |= lengthBit(key);
    this.#headers.push({ name, key, value });
  }

  appendIfAbsent(name: string, value: string): void {
    if (!this.has(headerKey(name))) this.append(name, value);
  }

  set(name: string, value: string): void {
    const key = headerKey(name);
    const first = this.#headers.findIndex((header) => header.key === key);
    if (first < 0) {
      this.append(name, value);
      return;
    }
    const header = { name: this.#headers[first]?.name ?? name, key, value };
    this.delete(key);
    this.#headers.splice(first, 0, header);
  }

  /** Gives one line a new value. Lines never change, since clones share them. */
  setValueOf(header: Header, value: string): void {
    this.#headers[this.#headers.indexOf(header)] = { ...header, value };
  }

  clear(): void {
    this.#headers = [];
  }

  delete(key: string): void {
    if (this.has(key)) this.#headers = this.#headers.filter((header) => header.key !== key);
  }

  filter(keep: (header: Header) => boolean): HeaderList {
    return new HeaderList(this.#headers.filter(keep));
  }
}
