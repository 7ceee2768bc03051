import { createHash } from "node:crypto";
import type { HeaderSample } from "../../agent/patch.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { bytesOf } from "../../scenario/bodies.ts";
import type { Body } from "../../scenario/types.ts";
import type { Random } from "../generate/random.ts";

/** What a value is made from, beside the header's own sample. */
export interface Makings {
  readonly random: Random;
  readonly words: readonly string[];
  readonly numbers: readonly number[];
}

export const isHash = (name: string): boolean => /^sha-(256|384|512)$/.test(name);

function digestOf(hash: string, body: Body = ""): string {
  return `:${createHash(hash.replace("-", ""))
    .update(toUint8Array(bytesOf(body)))
    .digest("base64")}:`;
}

/** A value that has the body's digest under each hash that it names, or else under the first that the sample does. */
export function withRightDigests(value: string, { members = [] }: HeaderSample, body?: Body): string {
  const named = members.filter((member) => isHash(member) && value.includes(member));
  const hashes = named.length > 0 ? named : members.filter(isHash).slice(0, 1);
  return hashes.length > 0 ? hashes.map((hash) => `${hash}=${digestOf(hash, body)}`).join(", ") : value;
}

/** A structured field's bare item or inner list. Strings are often patterns, since those must match to matter. */
function bareValue({ random, words, numbers }: Makings, members: readonly string[]): string {
  const word = random.any(random.chance(0.5) ? members : words.filter((text) => /^[a-z][\w-]*$/i.test(text)));
  const number = random.around(random.any(numbers) ?? 1);
  return random.lean([
    '"/*"',
    '"/*"',
    `"${word ?? "a"}"`,
    word ?? "a",
    `${Math.min(Math.round(number), 1e14)}`,
    random.pick(["?1", "?0"]),
    random.pick([`("${word ?? "a"}")`, '("")', '("document" "image")', "()", "(a b)"]),
    `"${"x".repeat(Math.min(number, 10_000))}"`,
    random.pick(['"("', '"/(a)"', '""', '"/1"', ":AAAA:"]),
  ]);
}

function dictionary(members: readonly string[], makings: Makings, body: Body | undefined): string {
  const { random } = makings;
  const hashes = members.filter(isHash);
  const share = random.pick([1, 2, 3]) / Math.min(Math.max(3, members.length), 6);
  // Specs name the member that must be there first.
  const chosen =
    hashes.length > 0 && random.chance(0.8)
      ? random.several(1, random.lean([1, 2]), () => random.pick(hashes))
      : members.filter((_, at) => random.chance(at === 0 ? 0.8 : at < 6 ? share : share / 4));
  const valueOf = (key: string) =>
    isHash(key) && random.chance(0.9)
      ? digestOf(key, random.chance(0.65) ? body : "other")
      : bareValue(makings, members);
  const keys = chosen.length > 0 ? [...new Set(chosen)] : [random.any(members) ?? "a"];
  return keys.map((key) => `${key}=${valueOf(key)}`).join(", ");
}

/** A value for the header of a message with that body. Most are well formed. */
export function headerValueFor(sample: HeaderSample, makings: Makings, body?: Body): string {
  const { random } = makings;
  const { members = [], values = [] } = sample;
  if (values.length > 0 && random.chance(0.7)) return random.pick(values);
  if (random.chance(0.05)) return random.pick(["", "(", "1, 1"]);
  const type =
    sample.type ?? (members.some(isHash) ? "dictionary" : random.lean(["item", "dictionary", "list"]));
  if (type === "dictionary") return dictionary(members, makings, body);
  const item = () =>
    (random.chance(0.6) ? random.any(members.slice(0, random.pick([2, members.length]))) : undefined) ??
    (random.chance(0.3) ? "?1" : bareValue(makings, members));
  return type === "item" ? item() : random.several(1, 3, item).join(", ");
}
