import { VIEWPORT } from "../../infra/viewport.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { asFunction, holds, splitOutsideBrackets } from "../style/syntax.ts";

/** Those of a desktop's screen. A length is in pixels, and a resolution in dppx. */
const FEATURES = new Map<string, string | number>(
  Object.entries({
    ...VIEWPORT,
    "device-width": VIEWPORT.width,
    "device-height": VIEWPORT.height,
    "aspect-ratio": VIEWPORT.width / VIEWPORT.height,
    "device-aspect-ratio": VIEWPORT.width / VIEWPORT.height,
    resolution: 1,
    "-webkit-device-pixel-ratio": 1,
    color: 8,
    "color-gamut": "srgb",
    "color-index": 0,
    monochrome: 0,
    grid: 0,
    orientation: "landscape",
    hover: "hover",
    "any-hover": "hover",
    pointer: "fine",
    "any-pointer": "fine",
    "display-mode": "browser",
    "dynamic-range": "standard",
    "forced-colors": "none",
    scripting: "enabled",
    update: "fast",
    "prefers-color-scheme": "light",
    "prefers-contrast": "no-preference",
    "prefers-reduced-motion": "no-preference",
    "prefers-reduced-data": "no-preference",
    "prefers-reduced-transparency": "no-preference",
  }),
);

const UNITS = new Map(
  Object.entries({
    "": 1,
    px: 1,
    em: 16,
    rem: 16,
    pt: 4 / 3,
    in: 96,
    cm: 96 / 2.54,
    mm: 96 / 25.4,
    vw: VIEWPORT.width / 100,
    vh: VIEWPORT.height / 100,
    x: 1,
    dppx: 1,
    dpi: 1 / 96,
    dpcm: 2.54 / 96,
  }),
);

/** A quantity, or arithmetic on quantities, in pixels or dppx. It is NaN for anything else. */
export function pixelsOf(text: string): number {
  const call = asFunction(text);
  if (call !== null) {
    const values = splitOutsideBrackets(call.inside, ",").map(sumOf);
    if (call.name === "clamp") return values.sort((a, b) => a - b)[1] ?? Number.NaN;
    if (!/^(calc|min|max|)$/.test(call.name)) return Number.NaN;
    return call.name === "max" ? Math.max(...values) : Math.min(...values);
  }
  const [, number, unit = ""] = /^([-+]?[\d.]+)([a-z]*)$/i.exec(text) ?? [];
  return Number(number) * (UNITS.get(unit.toLowerCase()) ?? Number.NaN);
}

function sumOf(expression: string): number {
  const words = splitOutsideBrackets(expression.replace(/[*/]/g, " $& "), " ");
  let [sum, product] = [0, pixelsOf(words[0] ?? "")];
  for (let at = 1; at < words.length; at += 2) {
    const [operator, value] = [words[at], pixelsOf(words[at + 1] ?? "")];
    if (operator === "*" || operator === "/") product *= operator === "*" ? value : 1 / value;
    else [sum, product] = [sum + product, operator === "-" ? -value : value];
  }
  return sum + product;
}

/** A comparison such as `400px <= width < 48rem`. */
function matchesRange(range: string): boolean {
  const parts = range.split(/\s*([<>]=?|=)\s*/);
  const valueAt = (at: number) => Number(FEATURES.get(parts[at] ?? "") ?? sumOf(parts[at] ?? ""));
  return parts.every((operator, at) => {
    if (at % 2 === 0) return true;
    const excess = valueAt(at - 1) - valueAt(at + 1);
    return excess === 0
      ? operator.endsWith("=")
      : operator.startsWith(excess < 0 ? "<" : excess > 0 ? ">" : "?");
  });
}

function matchesTerm(term: string): boolean {
  const call = asFunction(term);
  if (call?.name !== "") return term === "all" || term === "screen";
  const { inside } = call;
  if (/^(\(|not\s)/.test(inside)) return holds(inside, matchesTerm);
  if (/[<>=]/.test(inside)) return matchesRange(inside);
  const [, vendor = "", bound, feature, value] =
    /^(-webkit-)?(min-|max-)?([-\w]+)\s*(?::\s*(.*))?$/s.exec(inside) ?? [];
  const [name, actual] = [vendor + feature, FEATURES.get(vendor + feature) ?? 0];
  if (value === undefined) return ![0, "none", "no-preference"].includes(actual);
  if (typeof actual === "string") return actual === value;
  return matchesRange(`${name} ${bound === "min-" ? ">=" : bound === "max-" ? "<=" : "="} ${value}`);
}

function hasUnknownFeature(query: string): boolean {
  const names = query.match(/(?<=\(\s*)-?[a-z][-\w]*(?=\s*[:)])/g) ?? [];
  return names.some((name) => !FEATURES.has(name.replace(/(min|max)-/, "")));
}

/** For a desktop's screen. A feature that is not known here is false, and so is its negation. https://drafts.csswg.org/mediaqueries-4/#evaluating */
export function matchesMedia(queries: string | null): boolean {
  if (!queries?.trim()) return true;
  return splitOutsideBrackets(queries.toLowerCase(), ",").some((query) => {
    const [, modifier, condition = ""] = /^(?:(not|only)\s+)?(.*)$/s.exec(query) ?? [];
    if (/\bnot\b/.test(query) && hasUnknownFeature(query)) return false;
    return holds(condition, matchesTerm) !== (modifier === "not");
  });
}

/** The screen never changes, so neither does a list. */
export class MediaQueryList extends PlatformObject {
  readonly media: string;
  readonly matches: boolean;

  constructor(scope: Scope, media: string) {
    super(scope);
    this.media = media;
    this.matches = matchesMedia(media);
  }

  addListener(_listener: unknown): void {}
  removeListener(_listener: unknown): void {}
}

defineInterface(MediaQueryList, {
  name: "MediaQueryList",
  inherits: "EventTarget",
  attributes: ["media", "matches"],
  operations: { addListener: [idl.any], removeListener: [idl.any] },
  handlers: ["change"],
});
