import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { isHttpUrl, parseUrl, urlOf } from "../../infra/url.ts";
import type { ServedRequest } from "../../log/traffic.ts";
import type { Document, Navigable } from "../../navigables/records.ts";
import { matchesMethod, matchesUrl, type UrlPattern } from "../../scenario/url-pattern.ts";
import type { Session } from "../../session/session.ts";
import { Inexpressible } from "./inexpressible.ts";
import type { Stage } from "./stage.ts";

/** The test's script in a document is inline, evaluates what it is sent, and asks its own origin for that. */
const stopsOurScript = /(^|;)\s*(default-src|script-src(-elem)?|connect-src|require-trusted-types-for)\b/i;

/** One run of a scenario, with the test's variables for its tabs, frames, requests and elements. */
export class Cast {
  readonly session: Session;
  readonly stage: Stage;
  /** Whether a script or a link may look a frame up by its name. */
  readonly namesFrames: boolean;
  /** By navigable or handle. */
  readonly #variables = new Map<object, string>();
  /** The document of each tab and frame that the test has last heard from. */
  readonly #documents = new Map<Navigable, Document | null>();

  constructor(session: Session, stage: Stage, namesFrames: boolean) {
    this.session = session;
    this.stage = stage;
    this.namesFrames = namesFrames;
  }

  declare(thing: object | undefined, stem: string, line: string): string {
    const name = stem + ([...this.#variables.values()].filter((other) => other.startsWith(stem)).length + 1);
    this.#variables.set(thing ?? {}, name);
    return `const ${name} = ${line}`;
  }

  variable(thing: object): string {
    const name = this.#variables.get(thing);
    if (name) return name;
    throw new Inexpressible(
      'a test can act only in the tabs and frames that its "open" and "iframe" steps make',
    );
  }

  /** The variable of a tab or frame in which the test can act now. */
  actor(navigable: Navigable): string {
    const name = this.variable(navigable);
    if (this.#runsOurScript(navigable.activeDocument)) return name;
    throw new Inexpressible("a test cannot act in a document that has not loaded, or that runs no script");
  }

  /** The variable of a named request or element. */
  handle(name: string): string {
    const handle = this.session.names.find(name, ["fetch", "deferred", "load", "link", "rules"]);
    if (handle.owner.activity === "running") return this.variable(handle);
    throw new Inexpressible("a test cannot act in a document that has been left");
  }

  /** The scenario's URL for one that is written in a step. */
  url(written: string, base?: Environment): string {
    const url = parseUrl(written, base && urlOf(this.stage.back(apiBaseUrl(base).href)));
    if (url && isHttpUrl(url) && !url.includesCredentials) return url.href;
    throw new Inexpressible("only a plain http or https URL can be exported");
  }

  servedTo(pattern: UrlPattern, method?: string): ServedRequest[] {
    return this.session.traffic.served.filter(
      ({ request }) =>
        matchesMethod(method, request.method) && matchesUrl(pattern, this.stage.back(request.url.href)),
    );
  }

  /** The URL of a navigable's document, if the test has yet to hear from that one, and can. */
  takeArrival(navigable: Navigable): string | null {
    const document = navigable.activeDocument;
    const isNew = this.#documents.get(navigable) !== document && this.#runsOurScript(document);
    this.#documents.set(navigable, isNew ? document : (this.#documents.get(navigable) ?? null));
    return isNew ? this.stage.back(document.url.hrefWithoutFragment) : null;
  }

  get navigables(): Navigable[] {
    return [...this.#documents.keys()].filter((navigable) => !navigable.isDestroyed);
  }

  /** A tab is closed by the script in it, so each must be left with one. */
  checkTabsCanClose(): void {
    for (const { navigable, prerender } of this.session.ua.tabs) {
      if (prerender === null && !this.#variables.has(navigable))
        throw new Inexpressible("a page opens a window, which the test could not close");
      if (prerender === null) this.actor(navigable);
    }
  }

  #runsOurScript({ url, state, isErrorPage, sandboxFlags, arrival, environment }: Document): boolean {
    const { traffic } = this.session;
    const isHtml = arrival?.response.headerList.get("content-type")?.startsWith("text/html");
    const isBarred = environment.policyContainer.cspList.some(({ text }) => stopsOurScript.test(text));
    const isBroken = [...traffic.fetches.values()].some(
      ({ started, urls, failed }) =>
        started.source === "navigation" && failed?.reason === "body-broken" && urls.at(-1)?.href === url.href,
    );
    const isLoaded = state === "active" && isHttpUrl(url) && isHtml === true && !isErrorPage && !isBroken;
    return isLoaded && !isBarred && !sandboxFlags.has("scripts");
  }
}

/** A line of a test. Options that are empty are left off its end. */
export function call(callee: string, ...args: unknown[]): string {
  const written = args.map((value) => JSON.stringify(value));
  while (written.at(-1) === "{}") written.pop();
  return `await ${callee}(${written.join(", ")});`;
}
