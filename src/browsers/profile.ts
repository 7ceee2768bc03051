import type { Patch } from "../agent/patch.ts";
import type { Document } from "../navigables/records.ts";
import type { BrowserDriver } from "./driver.ts";
import { inOrder, type Quirk, withNeeds } from "./quirk.ts";

/** What a browser counts on its own clock, in milliseconds. `compare` must let those pass in real time. */
export interface TimeLimits {
  /** How long a page stays in the back/forward cache, and one with `Cache-Control: no-store`. */
  readonly cachedPage: number;
  readonly cachedNoStorePage: number;
  /** How long a cached page may have a request open. */
  readonly cachedRequest: number;
  /** How long a keepalive request outlives its page. */
  readonly orphanedRequest: number;
  /** For how long a repeat of a navigation that is under way is ignored. */
  readonly duplicateNavigation: number;
  /** How long a navigation waits for a prefetch that is under way. */
  readonly prefetchWait: number;
  /** How long after a navigation it checks for a new service worker. */
  readonly updateCheck: number;
}

/** All that is known of one browser. */
export interface BrowserProfile extends Pick<Patch, "id" | "summary" | "settings"> {
  /** Its name in sentences. */
  readonly name: string;
  readonly quirks: readonly Quirk[];
  readonly timeLimits: TimeLimits;
  /** A navigation keeps the driver out of every document that shares a process with its own. */
  sharesProcess(a: Document, b: Document): boolean;
  /** Throws `BadInput` if the browser is not installed, or not at `path`. */
  createDriver(path?: string): Promise<BrowserDriver>;
}

/** Most runs name no browser, so the quirks are put in order only when the patch is applied. */
function patchOf(head: Patch, order: () => readonly Quirk[]): Patch {
  let parts: readonly Quirk[] | undefined;
  let breaks: Patch["breaks"];
  return {
    ...head,
    get parts() {
      return (parts ??= order());
    },
    get breaks() {
      return (breaks ??= Object.assign({}, ...(parts ??= order()).map((quirk) => quirk.breaks)));
    },
  };
}

/** The patch that makes the model behave as the browser does. */
export function patchOfProfile({ id, summary, settings = {}, quirks }: BrowserProfile): Patch {
  return patchOf({ id, summary, settings }, () => inOrder(quirks));
}

/** The patch that turns on one quirk, and no more than it needs. */
export function patchOfQuirk({ id, quirks }: BrowserProfile, quirk: Quirk): Patch {
  return patchOf({ id: `${id}/${quirk.id}`, summary: quirk.summary }, () =>
    withNeeds(quirk, inOrder(quirks)),
  );
}
