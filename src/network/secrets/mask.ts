import { getOrCreate } from "../../infra/lists.ts";
import { SecretFinder } from "./finder.ts";
import { isCredentialHeader, type Secret } from "./secret.ts";

export const MASK = "[masked]";

/** Fields that hold uasim's own words or the user's file names, which programs read. */
const FIXED = new Set(["file", "spec", "method", "kind", "fate", "source", "tone", "phases", "life", "used"]);

/** A failed expectation about one cookie or header, which quotes the value apart from its name. */
const FOUND = /(?<=^|; )(\S+): expected .{1,1000}?, but found "((?:[^"\\]|\\.)*)"/g;

/** Hides secrets in what is about to be printed or written. */
export class Masker {
  readonly #finder: SecretFinder;
  readonly #pairs: Set<string>;
  readonly #done = new Map<string, string>();

  constructor(secrets: readonly Secret[], origins: readonly string[]) {
    this.#finder = new SecretFinder(secrets, origins);
    this.#pairs = new Set(secrets.map(({ name, value }) => `${name.toLowerCase()} ${JSON.stringify(value)}`));
  }

  /** A copy of plain data, with every string in it masked. */
  data<Value>(value: Value): Value {
    return this.#field("", value) as Value;
  }

  text(text: string): string {
    return getOrCreate(this.#done, text, () => this.#replace(this.#inFailure(text), () => MASK));
  }

  #inFailure(text: string): string {
    if (!text.includes(", but found ")) return text;
    return text.replace(FOUND, (whole, name: string, found: string) =>
      this.#pairs.has(`${name.toLowerCase()} "${found}"`)
        ? `${whole.slice(0, -found.length - 1)}${MASK}"`
        : whole,
    );
  }

  #replace(text: string, mask: (length: number) => string): string {
    let [masked, done] = ["", 0];
    for (const [start, end] of this.#finder.find(text)) {
      masked += text.slice(done, start) + mask(end - start);
      done = end;
    }
    return masked + text.slice(done);
  }

  #string(key: string, text: string): string {
    if (FIXED.has(key)) return text;
    if (isCredentialHeader(key)) return this.text(`${key}: ${text}`).slice(key.length + 2);
    // Reports parse these, and a code is compared.
    const [kept = ""] = /^(url|by|origin)$/.test(key) ? (/^https?:\/\/[^/]*/.exec(text) ?? []) : [];
    return key === "reason" && /^[a-z-]+$/.test(text) ? text : kept + this.text(text.slice(kept.length));
  }

  #field(key: string, value: unknown): unknown {
    if (typeof value === "string") return this.#string(key, value);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) {
      const [name] = value;
      const isHeader = value.length === 2 && typeof name === "string" && isCredentialHeader(name);
      return isHeader ? [name, this.#field(name, value[1])] : value.map((item) => this.#field(key, item));
    }
    // A line of the user's file keeps its length, so that the caret stays under its place.
    if (key === "place" && "text" in value)
      return { ...value, text: this.#replace(String(value.text), (length) => "*".repeat(length)) };
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [
        name,
        this.#field(key === "headers" && !isCredentialHeader(name) ? "" : name, item),
      ]),
    );
  }
}
