import type { BrowsingContext, Script } from "webdriver-bidi-protocol";
import { isWithinDomain } from "../../../infra/origin.ts";
import { urlOf } from "../../../infra/url.ts";
import { cookiePathMatches } from "../../../storage/cookie.ts";
import type { RunContext } from "../../driver.ts";
import { missing, type SeenRealm, View } from "../../driving/view.ts";
import { ignore, within } from "../../driving/waiting.ts";
import { NotObservable, Stalled } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import { firstPartyCookies } from "./browser-window.ts";
import type { Connection } from "./connection.ts";
import type { FirefoxProcess } from "./launch.ts";

/** An active document. BiDi cannot run a script in Firefox's workers. */
export interface Realm extends SeenRealm {
  /** The ids of its navigable, of that one's parent, and of its tab. */
  readonly context: string;
  readonly parent: string | null;
  readonly tab: string;
  readonly isErrorPage: boolean;
  readonly hasCrashed: boolean;
  readonly source: string;
}

const STARTS = ["browsingContext.navigationStarted"];
const ENDS = ["load", "navigationFailed", "fragmentNavigated", "contextDestroyed"].map(
  (name) => `browsingContext.${name}`,
);

const RESTORED = 'document[Symbol.for("uasim.restored")]';

/** A navigation's timing entry does not say where its response came from, but it has no size if that is the cache, and no protocol either if it is a service worker. */
const DESCRIBE = `({
  description: ${pageCall("describe")},
  isErrorPage: /^about:(neterror|certerror|blocked|httpsonlyerror)/.test(document.documentURI),
  hasCrashed: document.documentURI.startsWith("about:tabcrashed"),
  source: ${RESTORED} ? "bfcache" : performance.getEntriesByType("navigation")
    .some(({ transferSize, nextHopProtocol }) => transferSize === 0 && nextHopProtocol !== "") ? "cache" : "network",
})`;

/** Asks to be told of navigations, and has each page note when it comes back from the back/forward cache. */
export async function watchPages(connection: Connection): Promise<void> {
  const events: [string, ...string[]] = ["browsingContext.contextCreated", ...STARTS, ...ENDS];
  await connection.send("session.subscribe", { events });
  await connection.send("script.addPreloadScript", {
    functionDeclaration: `() => addEventListener("pageshow", (event) => event.persisted && (${RESTORED} = true), true)`,
  });
}

function parsed<Value>(answer: Script.EvaluateResult): Value | undefined {
  return answer.type === "success" && answer.result.type === "string"
    ? JSON.parse(answer.result.value)
    : undefined;
}

export class FirefoxView extends View<Realm> {
  readonly connection: Connection;
  readonly userContext: string;
  /** The tabs that `open` steps made. */
  readonly opened: string[] = [];
  /** For each hidden tab, the empty tab in front of it. */
  readonly covers = new Map<string, string>();
  /** The names that steps have given to workers. */
  readonly workers = new Set<string>();
  tabs: string[] = [];
  /** Where the mouse button is being held down. */
  pressed: Realm | null = null;
  lastActive = 0;
  hasCrashed = false;
  readonly #firefox: FirefoxProcess;
  readonly #loading = new Set<string>();
  readonly #popups = new Set<string>();
  readonly #bindings: [name: string, context: string][] = [];

  constructor(firefox: FirefoxProcess, userContext: string, context: RunContext) {
    super(context);
    this.#firefox = firefox;
    this.connection = firefox.connection;
    this.userContext = userContext;
    this.connection.onEvent = ({ method, params }) => {
      const { context: id } = params as { context: string };
      this.lastActive = performance.now();
      if (STARTS.includes(method)) this.#loading.add(id);
      else if (ENDS.includes(method)) this.#loading.delete(id);
    };
  }

  get isLoading(): boolean {
    return this.realms.some(
      ({ context, source, isErrorPage }) =>
        this.#loading.has(context) && source !== "bfcache" && !isErrorPage,
    );
  }

  async processIds(): Promise<number[]> {
    return this.#firefox.processIds();
  }

  async look(): Promise<void> {
    const { contexts } = await this.connection.send("browsingContext.getTree", {});
    const covers = [...this.covers.values()];
    const trees = contexts.filter(
      ({ userContext, context }) => userContext === this.userContext && !covers.includes(context),
    );
    this.tabs = trees.map(({ context }) => context);
    for (const tab of this.tabs)
      if (!this.opened.includes(tab) && !this.#popups.has(tab))
        this.bind(`popup${this.#popups.add(tab).size}`, tab);
    this.realms = (await Promise.all(trees.map((tree) => this.#realmsOf(tree, null, tree.context)))).flat();
  }

  async #realmsOf(
    { context, children }: BrowsingContext.Info,
    parent: string | null,
    tab: string,
  ): Promise<Realm[]> {
    const asked = this.#runIn<Omit<Realm, "context" | "parent" | "tab">>({ context }, DESCRIBE).catch(ignore);
    const below = Promise.all((children ?? []).map((child) => this.#realmsOf(child, context, tab)));
    const told = await within(3000 * this.slowness, asked, ignore);
    return [
      ...(told && !told.hasCrashed ? [{ ...told, context, parent, tab }] : []),
      ...(await below).flat(),
    ];
  }

  bind(name: string | undefined, context: string): void {
    if (name !== undefined) this.#bindings.unshift([name, context]);
  }

  #boundTo(name: string | undefined): string[] {
    if (name === undefined) return this.opened.slice(-1);
    return this.#bindings.filter(([bound]) => bound === name).map(([, context]) => context);
  }

  /** Whether a name stood for a tab that has been closed. */
  hasLost(name: string): boolean {
    const bound = this.#boundTo(name);
    return bound.length > 0 && !bound.some((id) => this.tabs.includes(id));
  }

  lookUp(name: string | undefined): Realm | undefined {
    const bound = this.#boundTo(name).flatMap((id) => this.realms.filter(({ context }) => context === id));
    const selfNamed = this.realms.filter(({ description }) => description.name === name);
    return bound[0] ?? selfNamed.find(({ tab }) => tab === this.opened.at(-1)) ?? selfNamed.at(-1);
  }

  override realm(name: string | undefined): Realm {
    if (name !== undefined && this.workers.has(name))
      throw new NotObservable("no script can be run in a worker of Firefox's");
    return super.realm(name);
  }

  /** The tab that a name stands for or is in, which is there even when its document does not answer. */
  tab(name: string | undefined): string {
    return (
      this.#boundTo(name).find((id) => this.tabs.includes(id)) ?? this.lookUp(name)?.tab ?? missing(name)
    );
  }

  isWorker(): boolean {
    return false;
  }

  documentOf({ description: { url }, isErrorPage, parent, source }: Realm): { url: string; source?: string } {
    if (isErrorPage) return { url: "an error page" };
    return url.startsWith("http") && parent === null ? { url, source } : { url };
  }

  unreachableUrl({ isErrorPage, description }: Realm): string | undefined {
    return isErrorPage ? description.url : undefined;
  }

  evaluate({ context }: Pick<Realm, "context">, expression: string): Promise<Script.EvaluateResult> {
    return this.connection.send("script.evaluate", {
      expression,
      target: { context },
      awaitPromise: false,
      resultOwnership: "root" as Script.ResultOwnership,
      serializationOptions: { maxObjectDepth: 0, maxDomDepth: 0 },
    });
  }

  /** Calls a function that gives JSON, or a promise of it, with a value of the page's. */
  async call<Value>(
    { context }: Realm,
    functionDeclaration: string,
    value: Script.RemoteValue,
  ): Promise<Value | undefined> {
    return parsed(
      await this.connection.send("script.callFunction", {
        functionDeclaration,
        arguments: [value as Script.LocalValue],
        target: { context },
        awaitPromise: true,
      }),
    );
  }

  run<Value>(realm: Realm, expression: string): Promise<Value | undefined> {
    return this.#runIn(realm, expression);
  }

  async #runIn<Value>(realm: Pick<Realm, "context">, expression: string): Promise<Value | undefined> {
    const answer = await this.evaluate(realm, `JSON.stringify(${expression})`);
    if (answer.type !== "success") throw new Stalled(`the page threw ${answer.exceptionDetails.text}`);
    return parsed(answer);
  }

  async ask<Value>(realm: Realm, method: string, argument?: object): Promise<Value> {
    const answer = await this.run<{ value: Value }>(realm, `{ value: ${pageCall(method, argument)} }`).catch(
      ignore,
    );
    if (answer === undefined) throw new NotObservable(`the page cannot show its ${method}`);
    return answer.value;
  }

  async cookies(href: string): Promise<{ name: string; value: string }[]> {
    const { origin, path } = urlOf(href);
    const cookies = await firstPartyCookies(this.connection, this.userContext, origin);
    const covers = (domain: string) =>
      domain === origin.host || (domain.startsWith(".") && isWithinDomain(origin.host, domain.slice(1)));
    return cookies
      .filter(
        (cookie) =>
          covers(cookie.domain) &&
          cookiePathMatches(cookie.path, path) &&
          (!cookie.secure || origin.isTrustworthy),
      )
      .map(({ name, value }) => ({ name, value }));
  }
}
