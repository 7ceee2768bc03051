import { VIEWPORT } from "../infra/viewport.ts";
import type { Feature } from "../navigables/permissions-policy.ts";

export interface ClientHint {
  readonly header: string;
  /** Of the device that the user agent string and the pages' APIs describe. */
  readonly value: string;
  /** What a permissions policy calls it. */
  readonly feature: Feature;
  /** Whether it tells so little that any origin may have it. */
  readonly isLowEntropy: boolean;
}

export interface PageClientHints {
  readonly names: string[];
  /** By feature, the keys of the origins to which the page's markup has given a hint. */
  readonly delegates: Map<Feature, string[]>;
}

const values = {
  "Sec-CH-UA": '"Not:A-Brand";v="8", "Chromium";v="156"',
  "Sec-CH-UA-Mobile": "?0",
  "Sec-CH-UA-Platform": '"Linux"',
  "Sec-CH-UA-Arch": '"x86"',
  "Sec-CH-UA-Bitness": '"64"',
  "Sec-CH-UA-Form-Factors": '"Desktop"',
  "Sec-CH-UA-Full-Version": '"156.0.0.0"',
  "Sec-CH-UA-Full-Version-List": '"Not:A-Brand";v="8.0.0.0", "Chromium";v="156.0.0.0"',
  "Sec-CH-UA-Model": '""',
  "Sec-CH-UA-Platform-Version": '""',
  "Sec-CH-UA-WoW64": "?0",
  "Sec-CH-Prefers-Color-Scheme": "light",
  "Sec-CH-Prefers-Reduced-Motion": "no-preference",
  "Sec-CH-Prefers-Reduced-Transparency": "no-preference",
  "Sec-CH-Device-Memory": "8",
  "Sec-CH-DPR": "1",
  "Sec-CH-Viewport-Width": String(VIEWPORT.width),
  "Sec-CH-Viewport-Height": String(VIEWPORT.height),
  "Device-Memory": "8",
  DPR: "1",
  "Viewport-Width": String(VIEWPORT.width),
  RTT: "50",
  Downlink: "10",
  ECT: "4g",
};

/** The hints that the browser can give, by their names in lower case. */
export const clientHints: ReadonlyMap<string, ClientHint> = new Map(
  Object.entries(values).map(([header, value]) => {
    const name = header.toLowerCase();
    const feature = `ch-${name.replace("sec-ch-", "")}` as const;
    return [name, { header, value, feature, isLowEntropy: /^ch-ua(-mobile|-platform)?$/.test(feature) }];
  }),
);

export const lowEntropyHints: readonly string[] = [...clientHints.keys()].filter(
  (name) => clientHints.get(name)?.isLowEntropy,
);
