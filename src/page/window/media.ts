import { defineInterface, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

export const VIEWPORT = { width: 1024, height: 768 };

const FEATURES: Record<string, string> = {
  orientation: "landscape",
  hover: "hover",
  "any-hover": "hover",
  pointer: "fine",
  "any-pointer": "fine",
  "display-mode": "browser",
  "prefers-color-scheme": "light",
  "prefers-reduced-motion": "no-preference",
  "prefers-reduced-data": "no-preference",
};

function matchesCondition(condition: string): boolean {
  const [, bound, side, number, unit] =
    /^\((min-|max-)?(width|height)\s*:\s*([\d.]+)(px|r?em)?\s*\)$/.exec(condition) ?? [];
  if (side !== undefined) {
    const excess = VIEWPORT[side as "width"] - Number(number) * (unit?.endsWith("em") ? 16 : 1);
    return bound === "min-" ? excess >= 0 : bound === "max-" ? excess <= 0 : excess === 0;
  }
  const [, feature, value] = /^\(([a-z-]+)\s*:\s*([a-z-]+)\s*\)$/.exec(condition) ?? [];
  return feature === undefined ? condition === "all" || condition === "screen" : FEATURES[feature] === value;
}

/** Media types, sizes and a few features, for a desktop's screen. Any other condition is false. */
export function matchesMedia(queries: string | null): boolean {
  if (!queries?.trim()) return true;
  return queries
    .toLowerCase()
    .split(",")
    .some((query) => {
      const [, modifier, conditions = ""] = /^(?:(not|only)\s+)?(.*)$/s.exec(query.trim()) ?? [];
      return conditions.split(/\s+and\s+/).every(matchesCondition) !== (modifier === "not");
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
