import { formatNumber } from "../../style.ts";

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

/** A URL's host and the rest. `https://` goes without saying. */
export function splitUrl(url: string): [host: string, rest: string] {
  const [, host = "", rest = url] = /^(?:https:\/\/|(?=\w+:\/\/))((?:\w+:\/\/)?[^/]*)(.*)$/s.exec(url) ?? [];
  return [host, rest.slice(0, 300)];
}
