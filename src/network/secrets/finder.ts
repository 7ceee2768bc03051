import { unescape as percentDecode } from "node:querystring";
import { getOrCreate } from "../../infra/lists.ts";
import type { Secret } from "./secret.ts";
import { escapes, inBase64, readings } from "./spellings.ts";

/** From and to, in a text. */
export type Span = [start: number, end: number];

/** One spelling of a secret, after the text that gives it away, if it needs any. */
interface Needle {
  readonly text: string;
  /** Where the secret begins in it. */
  readonly from: number;
  /** What may stand before it, if it is too short or too ordinary to count wherever it is. */
  readonly before: RegExp | undefined;
}

/** Needles are looked up by this many first characters. */
const HEAD = 3;
/** A shorter value, such as `1` or `true`, counts only after its name. */
const SHORTEST_ALONE = 6;
/** A shorter value does not count even after its name, as a parameter of a query. */
const SHORTEST_IN_QUERY = 4;
/** A value this long counts even inside a longer word. */
const LONG = 16;
/** Of a long token, any part of this length counts too. */
const PART = 12;

const ESCAPE = String.raw`%[\dA-F]{2}|\\[nrt]|\x1b\[\d+m`;
const AT_WORD = new RegExp(`(^|[^a-z\\d]|${ESCAPE})$`, "i");
/** Not in a query, where `v=1` has nothing to do with a cookie `v`. */
const AT_PAIR = new RegExp(`(^|[^\\w?&.-]|${ESCAPE})$`, "i");
const AT_VALUE = /([="']|%3D|%22)$/i;
const GOES_ON = /^([a-z\d]|[._-][a-z\d])/i;

/** Such as `accepted` or `document`, which a report may say for reasons of its own. */
const isWord = (value: string): boolean => /^[A-Za-z][a-z]{0,9}$/.test(value);
/** Such as `/cart` or `https://shop.example/cart`: where the user was, which is what a report is about. */
const isAddress = (value: string): boolean => /^(https?:\/\/[^/?]+|\/[a-z-]*)(\/[a-z\d._-]*)*$/.test(value);

/** Such as `blue-widget-2`, which a cookie of consent or analytics may quote from the page's URL. */
const isSlug = (token: string): boolean =>
  token.split(/[-_+]/).every((word) => isWord(word) || /^\d{0,4}$/.test(word));

/** Finds secrets in text, however they are escaped or cut short. */
export class SecretFinder {
  readonly #needles = new Map<string, Needle>();
  /** The same by their first characters, and in the order of their text. */
  readonly #byHead = new Map<string, Needle[]>();
  readonly #parts = new Set<string>();

  /** `origins` are those of the run. A value that is only a piece of one is no secret by itself. */
  constructor(secrets: readonly Secret[], origins: readonly string[]) {
    const known = origins.join(" ");
    for (const { lead, value } of new Map(secrets.map((one) => [one.lead + one.value, one])).values()) {
      for (const text of lead ? [lead] : ["ookie: ", "uthorization: ", "; "])
        this.#add(text, value, lead ? (value.length < SHORTEST_IN_QUERY ? AT_PAIR : AT_WORD) : /(?:)/);
      const forms = readings(value);
      if (forms.some((form) => isAddress(form) || known.includes(form))) continue;
      for (const form of forms) if (form.length >= SHORTEST_ALONE) this.#addAlone(form, known);
    }
    for (const text of [...this.#needles.keys()].sort())
      getOrCreate(this.#byHead, text.slice(0, HEAD), () => []).push(this.#needles.get(text) as Needle);
  }

  /** In order, and apart. */
  find(text: string): Span[] {
    const found: Span[] = [];
    for (let at = 0; at < text.length; at++) {
      if (this.#parts.size > 0 && this.#parts.has(text.slice(at, at + PART))) found.push([at, at + PART]);
      const alike = this.#byHead.get(text.slice(at, at + HEAD));
      for (const needle of alike ? likeliest(alike, text, at) : []) {
        const end = endOf(needle, text, at);
        if (end !== null) found.push([at + needle.from, end]);
      }
    }
    return merge(found);
  }

  #addAlone(value: string, known: string): void {
    this.#add("", value, isWord(value) ? AT_VALUE : value.length < LONG ? AT_WORD : undefined);
    for (const token of percentDecode(value).match(/[\w+-]{16,}/g) ?? []) {
      if (known.includes(token) || isSlug(token)) continue;
      for (let at = 0; at + PART <= token.length; at++) this.#parts.add(token.slice(at, at + PART));
    }
    if (value.length >= PART)
      for (const text of inBase64(value)) this.#put({ text, from: 0, before: undefined });
  }

  #add(lead: string, value: string, before: RegExp | undefined): void {
    for (const spell of escapes)
      this.#put({ text: spell(lead) + spell(value), from: spell(lead).length, before });
  }

  #put(needle: Needle): void {
    this.#needles.set(needle.text, needle);
  }
}

/** Narrows sorted needles down to those that may begin at `at`, since a cookie that is renewed often has thousands. */
function likeliest(sorted: readonly Needle[], text: string, at: number): Needle[] {
  const whole: Needle[] = [];
  let [low, high] = [0, sorted.length];
  const firstFrom = (length: number, code: number): number => {
    let [from, to] = [low, high];
    while (from < to) {
      const middle = (from + to) >> 1;
      if ((sorted[middle] as Needle).text.charCodeAt(length) >= code) to = middle;
      else from = middle + 1;
    }
    return from;
  };
  for (let length = HEAD; high - low > 1 && text[at + length] !== "…"; length++) {
    if (sorted[low]?.text.length === length) whole.push(sorted[low++] as Needle);
    const code = text.charCodeAt(at + length);
    [low, high] = [firstFrom(length, code), firstFrom(length, code + 1)];
  }
  return whole.concat(sorted.slice(low, high));
}

function merge(spans: Span[]): Span[] {
  const merged: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && last[1] >= start) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** Where a needle that begins at `at` ends, either whole or at the `…` that cuts it short. */
function endOf({ text: wanted, from, before }: Needle, text: string, at: number): number | null {
  let length = HEAD;
  while (length < wanted.length && wanted[length] === text[at + length]) length++;
  const end = at + length;
  const isCut = length < wanted.length;
  if (isCut && !(length > Math.max(from, HEAD) && text[end] === "…")) return null;
  if (before === undefined) return end;
  const fits = before.test(text.slice(Math.max(0, at - 6), at));
  return fits && (isCut || !GOES_ON.test(text.slice(end, end + 2))) ? end : null;
}
