import type { Origin } from "../../infra/origin.ts";
import { parseDuration } from "../../infra/quantities.ts";
import { isHttpUrl, parseUrl, type Url } from "../../infra/url.ts";
import { type Budget, defaultBudget } from "../../network/live/budget.ts";
import type { Site } from "../../network/site.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";

/** As the command line has them. */
export interface SiteFlags {
  har?: string[] | undefined;
  live?: string[] | undefined;
  forceLive?: string[] | undefined;
  liveTimeout?: string | undefined;
  liveBudget?: string | undefined;
  liveUnsafeBudget?: string | undefined;
  showSecrets?: boolean | undefined;
}

/** A site as plain data. */
export interface SitePlan extends Omit<Site, "live" | "log"> {
  readonly live?: {
    readonly origins: readonly string[];
    /** The one among them that `visit` made live by itself. */
    readonly visited: string | undefined;
    readonly timeout: number | undefined;
    readonly budget: Budget;
  };
}

/** What a command decides about its site, with no flag. */
export interface SiteRole {
  /** An origin that is live without a flag. */
  readonly visited?: string | undefined;
  /** Whether all its runs spend one budget of real requests. */
  readonly sharesBudget?: boolean | undefined;
}

const LONGEST_TIMEOUT = 86_400_000;

/** An http or https URL from the command line. `what` names the flag or argument. */
export function readHttpUrl(text: string, what: string): Url {
  const url = parseUrl(text);
  if (url && isHttpUrl(url)) return url;
  const guess = `${/^(localhost|127\.|\[::1\])/.test(text) ? "http" : "https"}://${text}`;
  const hint = !text.includes("//") && parseUrl(guess) ? `; did you mean ${quote(guess)}?` : "";
  throw new BadInput(`${what} must be an http or https URL, and ${quote(text)} is not${hint}`);
}

export function readOrigin(text: string, flag: string): Origin {
  const { origin, href } = readHttpUrl(text, flag);
  if (origin.host.includes("*")) throw new BadInput(`${flag} takes one origin at a time, with no * in it`);
  if (href === `${origin.serialized}/`) return origin;
  throw new BadInput(`${flag} takes a whole origin, with no path; did you mean ${quote(origin.serialized)}?`);
}

export function readDuration(text: string, flag: string): number {
  const duration = parseDuration(text);
  if (duration >= 0 && duration <= Number.MAX_SAFE_INTEGER) return duration;
  throw new BadInput(`${flag} takes a duration such as 250ms, 5s or 2min, and ${quote(text)} is none`);
}

function readCount(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new BadInput(`${flag} takes a whole number of requests, and ${quote(text)} is none`);
}

function readBudget({ liveBudget, liveUnsafeBudget }: SiteFlags): Budget {
  const unsafe = readCount(liveUnsafeBudget, "--live-unsafe-budget") ?? defaultBudget.unsafe;
  const room = defaultBudget.all + Math.max(0, unsafe - defaultBudget.unsafe);
  return { all: readCount(liveBudget, "--live-budget") ?? room, unsafe };
}

function livePlan(options: SiteFlags, { visited, sharesBudget }: SiteRole): SitePlan {
  const { live = [], forceLive = [], liveTimeout } = options;
  const timeout = liveTimeout === undefined ? undefined : readDuration(liveTimeout, "--live-timeout");
  if (timeout !== undefined && (timeout < 1 || timeout > LONGEST_TIMEOUT))
    throw new BadInput("--live-timeout must be from 1ms to 24h");
  const budget = { ...readBudget(options), isShared: sharesBudget };
  const forced = forceLive.map((text) => readOrigin(text, "--force-live").serialized);
  const named = live.map((text) => readOrigin(text, "--live").serialized);
  const origins = [...new Set([...(visited ? [visited] : []), ...named, ...forced])];
  return origins.length > 0 ? { live: { origins, visited, timeout, budget }, forced } : {};
}

async function recordedPlan({ har }: SiteFlags): Promise<SitePlan> {
  if (!har) return {};
  const { readHarFiles } = await import("../../network/har.ts");
  const recording = readHarFiles(har);
  return { recording, startTime: recording.startTime };
}

/** The site that the flags describe, if they describe one. */
export async function planSite(options: SiteFlags, role: SiteRole = {}): Promise<SitePlan | undefined> {
  const site = { ...(await recordedPlan(options)), ...livePlan(options, role) };
  return site.recording || site.live ? { ...site, showsSecrets: options.showSecrets } : undefined;
}

export async function openSite({ live, ...rest }: SitePlan): Promise<Site> {
  if (!live) return rest.recording ? { ...rest, log: [] } : rest;
  const { LiveServers, reachOrigins } = await import("../../network/live.ts");
  const { timeout, budget } = live;
  const origins = live.origins.map((text) => readOrigin(text, "--live"));
  return { ...rest, log: [], live: new LiveServers(reachOrigins(origins), { timeout, budget }) };
}
