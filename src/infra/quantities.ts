const durationUnits: [names: RegExp, milliseconds: number][] = [
  [/^(ms|msecs?|milliseconds?)?$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];

const sizeUnits: [names: RegExp, bytes: number][] = [
  [/^(b|bytes?)?$/, 1],
  [/^kib$/, 1024],
  [/^mib$/, 1024 ** 2],
  [/^gib$/, 1024 ** 3],
];

function measure(text: string, units: [RegExp, number][]): number {
  const [, digits, unit = ""] =
    /^([-+]?(?:\d[\d_]*(?:\.\d+)?|\.\d+))\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const factor = units.find(([names]) => names.test(unit))?.[1] ?? Number.NaN;
  // Fifteen digits drop the binary noise of a product such as 1.1 * 1000.
  return Number((Number(digits?.replaceAll("_", "")) * factor).toPrecision(15));
}

/** Milliseconds in text such as `250ms` or `5 s`; NaN if it is no duration. */
export function parseDuration(text: string): number {
  return measure(text, durationUnits);
}

/** Bytes in text such as `64KiB`; NaN if it is no size. */
export function parseSize(text: string): number {
  return measure(text, sizeUnits);
}
