import type { Command } from "commander";
import type { Origin } from "../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url } from "../infra/url.ts";
import type { Site } from "../network/site.ts";
import { plural } from "../report/style.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { parseDuration } from "../scenario/units.ts";
import { collect } from "./command.ts";
import type { Output } from "./output.ts";

export interface SiteOptions {
  har?: string[] | undefined;
  live?: string[] | undefined;
  liveTimeout?: string | undefined;
}

/** A site as plain data. */
export interface SitePlan extends Omit<Site, "live"> {
  readonly live?: { readonly origins: readonly string[]; readonly timeout: number | undefined };
}

const LONGEST_TIMEOUT = 86_400_000;

export function addSiteOptions(command: Command): void {
  command
    .option("--har <file>", "take routes from a recorded HAR file; may be repeated", collect)
    .option("--live <origin>", "send this origin's requests to its real server; may be repeated", collect)
    .option("--live-timeout <duration>", "how long one real request may take (default: 30s)");
}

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

function livePlan({ live, liveTimeout }: SiteOptions): SitePlan {
  const timeout = liveTimeout === undefined ? undefined : readDuration(liveTimeout, "--live-timeout");
  if (timeout !== undefined && (timeout < 1 || timeout > LONGEST_TIMEOUT))
    throw new BadInput("--live-timeout must be from 1ms to 24h");
  return live
    ? { live: { origins: live.map((text) => readOrigin(text, "--live").serialized), timeout } }
    : {};
}

async function recordedPlan({ har }: SiteOptions, output: Output): Promise<SitePlan> {
  if (!har) return {};
  const { readHarFiles } = await import("../network/har.ts");
  const { routes, startTime, withoutBodies } = readHarFiles(har);
  if (withoutBodies.length > 0) {
    const lack = `the recording has no body for ${plural(withoutBodies.length, "URL")}, such as ${withoutBodies[0]}`;
    output.text(`${output.style.yellow("warning")}: ${output.style.plain(lack)}; save the HAR with content`);
  }
  return { routes, startTime };
}

/** The site that the flags describe, if they describe one. */
export async function planSite(options: SiteOptions, output: Output): Promise<SitePlan | undefined> {
  const site = { ...(await recordedPlan(options, output)), ...livePlan(options) };
  return site.routes || site.live ? site : undefined;
}

export async function openSite({ live, ...rest }: SitePlan): Promise<Site> {
  if (!live) return rest;
  const { LiveServers, reachOrigins } = await import("../network/live.ts");
  const origins = live.origins.map((text) => readOrigin(text, "--live"));
  return { ...rest, live: new LiveServers(reachOrigins(origins), { timeout: live.timeout }) };
}
