import { formatNumber } from "../../../infra/numbers.ts";

function rounded(value: number): string {
  return formatNumber(Math.round(value * 100) / 100);
}

export function formatTime(ms: number): string {
  if (ms < 1000) return `${rounded(ms)} ms`;
  if (ms < 120_000) return `${rounded(ms / 1000)} s`;
  return ms < 7_200_000 ? `${rounded(ms / 60_000)} min` : `${rounded(ms / 3_600_000)} h`;
}

/** Quotas turn on single bytes, so only a whole number of KiB is shortened. */
export function formatBytes(bytes: number): string {
  return bytes > 0 && bytes % 1024 === 0 ? `${formatNumber(bytes / 1024)} KiB` : `${formatNumber(bytes)} B`;
}

/** At most `most` characters, of which the last `kept` are the text's own last. */
export function withoutMiddle(text: string, most: number, kept = most >> 1): string {
  return text.length <= most ? text : `${text.slice(0, most - kept - 1)}…${text.slice(-kept)}`;
}

/** How many of a long URL's last characters stay in sight. */
export const URL_END = 20;

function sharedLength(a: string, b = ""): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/**
 * A long URL is shown without its middle. One that ends like the URL most like it is therefore made to end just
 * after the word that sets it apart.
 */
export function endingApart(urls: Iterable<string>): (url: string) => string {
  const sorted = [...new Set(urls)].sort();
  const cut = new Map<string, string>();
  for (const [index, url] of sorted.entries()) {
    const twins = [sorted[index - 1], sorted[index + 1]].filter((other) =>
      other?.endsWith(url.slice(-URL_END)),
    );
    if (twins.length === 0) continue;
    const from = Math.max(...twins.map((twin) => sharedLength(url, twin)));
    const word = /^.?[\w-]{0,12}/s.exec(url.slice(from))?.[0] ?? "";
    const end = Math.max(from + word.length, splitUrl(url)[0].length + URL_END);
    if (url.length - end > URL_END / 2) cut.set(url, `${url.slice(0, end)}…`);
  }
  return (url) => cut.get(url) ?? url;
}

/** A URL's host and the rest. `https://` goes without saying. */
export function splitUrl(url: string): [host: string, rest: string] {
  const [, host = "", rest = url] = /^(?:https:\/\/|(?=\w+:\/\/))((?:\w+:\/\/)?[^/]*)(.*)$/s.exec(url) ?? [];
  return [host, withoutMiddle(rest, 300)];
}
