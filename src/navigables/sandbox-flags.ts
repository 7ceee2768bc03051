import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";

/** Each flag, and the keywords that lift it. */
const liftedBy = {
  navigation: [],
  "auxiliary-navigation": ["allow-popups"],
  "top-navigation": ["allow-top-navigation"],
  "top-navigation-with-activation": ["allow-top-navigation", "allow-top-navigation-by-user-activation"],
  origin: ["allow-same-origin"],
  forms: ["allow-forms"],
  scripts: ["allow-scripts"],
  propagates: ["allow-popups-to-escape-sandbox"],
  modals: ["allow-modals"],
  downloads: ["allow-downloads"],
} satisfies Record<string, string[]>;

export type SandboxFlag = keyof typeof liftedBy;

/** https://html.spec.whatwg.org/multipage/browsers.html#sandboxing-flag-set */
export type SandboxFlags = ReadonlySet<SandboxFlag>;

export const noSandboxFlags: SandboxFlags = new Set();

/** https://html.spec.whatwg.org/multipage/browsers.html#parse-a-sandboxing-directive */
export function parseSandboxFlags(directive: string): SandboxFlags {
  const keywords = splitOnAsciiWhitespace(directive.toLowerCase());
  const flags = Object.keys(liftedBy) as SandboxFlag[];
  return new Set(flags.filter((flag) => !liftedBy[flag].some((keyword) => keywords.includes(keyword))));
}

export function unionOfFlags(a: SandboxFlags, b: SandboxFlags): SandboxFlags {
  return b.size === 0 ? a : new Set([...a, ...b]);
}
