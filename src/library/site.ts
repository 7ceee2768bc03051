import { types } from "node:util";
import type { Site } from "../network/site.ts";
import type { SiteUse } from "../network/site-log.ts";
import type { ScenarioResult } from "../runner/result.ts";
import {
  openSite,
  planSite,
  readDuration,
  readHttpUrl,
  type SiteFlags,
  type SitePlan,
  type SiteRole,
} from "../runner/site/plan.ts";
import { reviewSiteUse } from "../runner/site/review.ts";
import { checkSiteUse } from "../runner/site/use.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { firstOrigin } from "../scenario/first-origin.ts";
import { readFolderOption } from "../scenario/load/files.ts";
import { isRecord } from "../scenario/load/tree.ts";
import type { Route, RouteResponse, Scenario } from "../scenario/types.ts";
import { listOption, wrongOption } from "./options.ts";

export type OneOrMany = string | readonly string[];

/** The user's own site, beside a scenario's routes. Paths are relative to the working directory. */
export interface SiteOptions {
  /** A folder that stands for the origin of the first `open` step, or a map from origins to folders. */
  dir?: string | Readonly<Record<string, string>> | undefined;
  /** The file in `dir` that answers for a page which has no file. `true` stands for `index.html`. */
  fallback?: string | boolean | undefined;
  /** Recordings to answer from. */
  har?: OneOrMany | undefined;
  /** Origins whose requests go to their real servers, unless a route answers. */
  live?: OneOrMany | undefined;
  /** Origins whose requests go to their real servers, whatever the routes say. */
  forceLive?: OneOrMany | undefined;
  /** How long one real request may take. */
  liveTimeout?: number | string | undefined;
  /** How many real requests one scenario may make. */
  liveBudget?: number | undefined;
  /** How many of them may be POST, DELETE and the like. */
  liveUnsafeBudget?: number | undefined;
  /** Leaves the cookies and credentials of recordings and live servers unmasked. */
  showSecrets?: boolean | undefined;
  /** How much real time a route's function or app may take to answer. */
  routeTimeout?: number | string | undefined;
  /** The date at which the virtual clock starts. */
  startTime?: Date | number | undefined;
}

export const siteOptionKeys = [
  "dir",
  "fallback",
  "har",
  "live",
  "forceLive",
  "liveTimeout",
  "liveBudget",
  "liveUnsafeBudget",
  "showSecrets",
  "routeTimeout",
  "startTime",
] as const satisfies (keyof SiteOptions)[];

/** Messages that the command line shares name its flags, where the library has options. */
export function withOptionNames(message: string): string {
  return message.replace(
    /--(har|force-live|live(?:-timeout|-budget|-unsafe-budget)?|show-secrets|watch|exit|skip|network|browser|wait|latency|link)\b/g,
    (_, flag: string) => `the option "${flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}"`,
  );
}

function flagsOf(options: SiteOptions): SiteFlags {
  return {
    har: listOption("har", options.har),
    live: listOption("live", options.live),
    forceLive: listOption("forceLive", options.forceLive),
    liveTimeout: options.liveTimeout?.toString(),
    liveBudget: options.liveBudget?.toString(),
    liveUnsafeBudget: options.liveUnsafeBudget?.toString(),
    showSecrets: options.showSecrets,
  };
}

function startTimeOf({ startTime }: SiteOptions): number | undefined {
  if (startTime === undefined) return undefined;
  const time = types.isDate(startTime) ? startTime.getTime() : startTime;
  if (Number.isSafeInteger(time) && time >= 0) return time;
  throw wrongOption("startTime", "a Date, or milliseconds since 1970", startTime);
}

function routeTimeoutOf({ routeTimeout }: SiteOptions): number | undefined {
  return routeTimeout === undefined
    ? undefined
    : readDuration(String(routeTimeout), 'the option "routeTimeout"');
}

/** `url` is missing for the folder of the origin that is opened first. */
interface Folder {
  readonly url?: string;
  readonly response: RouteResponse;
}

function foldersOf({ dir, fallback }: SiteOptions): Folder[] {
  if (!["undefined", "boolean", "string"].includes(typeof fallback))
    throw wrongOption("fallback", "true, or the name of a file", fallback);
  if (dir === undefined && fallback) throw new BadInput('the option "fallback" needs the option "dir"');
  if (dir === undefined) return [];
  if (typeof dir === "string") return [{ response: readFolderOption(dir, fallback) }];
  const entries = isRecord(dir) ? Object.entries(dir) : [];
  if (entries.length === 0 || entries.some(([, folder]) => typeof folder !== "string"))
    throw wrongOption("dir", "a path, or a map from origins to paths", dir);
  return entries.map(([url, folder]) => ({
    url: readHttpUrl(url, 'a key of the option "dir"').href.replace(/\/?\*?$/, "/*"),
    response: readFolderOption(folder, fallback),
  }));
}

/** What the site options come to, for any number of runs, one at a time. */
export class OpenSite {
  /** For the runner. */
  readonly site: Site | undefined;
  readonly #plan: SitePlan | undefined;
  readonly #folders: readonly Folder[];
  readonly #uses: (SiteUse | undefined)[] = [];

  private constructor(site: Site | undefined, plan: SitePlan | undefined, folders: readonly Folder[]) {
    this.site = site;
    this.#plan = plan;
    this.#folders = folders;
  }

  static async open(options: SiteOptions, role?: SiteRole): Promise<OpenSite> {
    const [folders, chosenTime, routeTimeout] = [
      foldersOf(options),
      startTimeOf(options),
      routeTimeoutOf(options),
    ];
    const plan = await planSite(flagsOf(options), role).catch((error: unknown) => {
      throw error instanceof BadInput ? new BadInput(withOptionNames(error.reason), error.place) : error;
    });
    const site = plan && { ...(await openSite(plan)), sharesThread: true };
    const own = (chosenTime ?? routeTimeout) === undefined ? undefined : { chosenTime, routeTimeout };
    return new OpenSite(own ? { ...site, ...own } : site, plan, folders);
  }

  /** Whether a folder is waiting to learn its origin from an `open` step. */
  get followsOpen(): boolean {
    return this.#folders.some(({ url }) => url === undefined);
  }

  /** The scenario with a route for each folder, after its own. */
  withFolders(scenario: Scenario): Scenario {
    if (this.#folders.length === 0) return scenario;
    const first = firstOrigin(scenario);
    const routes = this.#folders.flatMap(({ url, response }): Route[] => {
      const key = url ?? (first && `${first}/*`);
      if (
        scenario.routes?.some(
          ({ url, method, responses }) => url === key && !method && responses.some(({ when }) => !when),
        )
      )
        throw new BadInput(
          `the option "dir" would answer nothing, since the route ${quote(key ?? "")} takes all its requests; give that route a longer key, such as one that ends in /api/*`,
        );
      return key ? [{ url: key, responses: [response] }] : [];
    });
    return { ...scenario, routes: [...(scenario.routes ?? []), ...routes] };
  }

  /** Masks the secrets in all that one run gave, and notes what the run used. */
  review<Output extends { result: ScenarioResult }>(output: Output, scenario: Scenario): Output {
    const { siteUse, ...reviewed } = reviewSiteUse(output, scenario, this.site);
    this.noteUse(siteUse);
    return reviewed as Output;
  }

  noteUse(use: SiteUse | undefined): void {
    this.#uses.push(use);
  }

  /** Warns of a recording or live server that answered nothing, and throws `BadInput` if none answered anything. */
  checkUse(): void {
    const warnings = (texts: string[]) => {
      for (const text of texts) process.emitWarning(withOptionNames(text), "UasimWarning");
    };
    const unused = this.#uses.length > 0 && checkSiteUse(this.#plan, this.#uses, { warnings });
    if (unused) throw new BadInput(withOptionNames(unused.reason));
  }

  async close(): Promise<void> {
    await this.site?.live?.close();
  }
}

/** Opens a site for some runs, checks that they used it, and closes it. */
export async function withSite<Result>(
  options: SiteOptions,
  work: (site: OpenSite) => Promise<Result>,
  role?: SiteRole,
): Promise<Result> {
  const site = await OpenSite.open(options, role);
  try {
    const result = await work(site);
    site.checkUse();
    return result;
  } finally {
    await site.close();
  }
}
