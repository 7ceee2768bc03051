import { urlOf } from "../../../infra/url.ts";
import type { RunContext } from "../../driver.ts";
import { HELD, missing, View } from "../../driving/view.ts";
import { Stalled } from "../../observation.ts";
import { dwell, type Rest } from "./pointer.ts";
import { ask, evaluate, type Realm, realmsOf, unlessEnded } from "./realms.ts";
import type { Tabs, Target } from "./targets.ts";

/** A tab, or a frame by its DevTools id. A prerendered page is the frame that is later its tab's. */
type Binding = Target | string;

export const isTop = ({ frame }: Realm): boolean => frame !== null && frame.parentId === undefined;

/** What a scenario's names stand for in Chromium, as of the last look at it. */
export class BrowserView extends View<Realm> {
  readonly tabs: Tabs;
  /** The tabs that `open` steps made. */
  readonly opened: Target[] = [];
  rest: Rest | null = null;
  #popups = 0;
  readonly #bindings: [string, Binding][] = [];

  constructor(tabs: Tabs, context: RunContext) {
    super(context);
    this.tabs = tabs;
    tabs.takeNew();
  }

  get lastActive(): number {
    return this.tabs.lastActive;
  }

  get isLoading(): boolean {
    return this.tabs.all.some((tab) =>
      tab.page?.withDescendants.some(({ loading, isHeld }) => isHeld || loading.size > 0),
    );
  }

  async processIds(): Promise<number[]> {
    const { processInfo } = await this.tabs.root.send("SystemInfo.getProcessInfo");
    return processInfo.filter(({ type }) => type !== "GPU").map(({ id }) => id);
  }

  isWorker({ frame }: Realm): boolean {
    return frame === null;
  }

  unreachableUrl({ frame }: Realm): string | undefined {
    return frame?.unreachableUrl;
  }

  ask<Value>(realm: Realm, method: string, argument?: object): Promise<Value> {
    return ask(realm, method, argument);
  }

  async run<Value>(realm: Realm, expression: string, mayEnd?: boolean): Promise<Value | undefined> {
    const answer = realm.target.use((session) =>
      evaluate(realm, session, { expression, returnByValue: true }),
    );
    return (await (mayEnd ? unlessEnded(realm, answer) : answer))?.result.value;
  }

  async cookies(url: string): Promise<{ name: string; value: string }[]> {
    const { cookies } = await this.tabs.blankPage.send("Network.getCookies", { urls: [url] });
    const { site } = urlOf(url).origin;
    return cookies.filter(({ partitionKey }) => (partitionKey?.topLevelSite ?? site) === site);
  }

  override passTime(from: number, to: number): Promise<void> {
    return dwell(this, from, to);
  }

  async look(): Promise<void> {
    for (const tab of this.tabs.takeNew())
      if (!this.opened.includes(tab)) this.bind(`popup${++this.#popups}`, tab);
    this.realms = await realmsOf(this.tabs.all, this.realms, 1500 * this.slowness);
  }

  bind(name: string | undefined, binding: Binding): void {
    if (name !== undefined) this.#bindings.unshift([name, binding]);
  }

  boundTab(name: string | undefined): Target | undefined {
    const bindings = name === undefined ? this.opened.slice(-1) : this.#boundTo(name);
    return this.tabs.all.find((tab) => bindings.includes(tab));
  }

  lookUp(name: string | undefined): Realm | undefined {
    const bindings = name === undefined ? this.opened.slice(-1) : this.#boundTo(name);
    const bound = bindings.flatMap((binding) =>
      this.realms.filter((realm) =>
        typeof binding === "string"
          ? (realm.frame?.id ?? realm.target.info.targetId) === binding
          : realm.page === binding.page && isTop(realm),
      ),
    );
    const selfNamed = this.realms.filter(({ description }) => description.name === name);
    return bound[0] ?? selfNamed.find(({ tab }) => tab === this.opened.at(-1)) ?? selfNamed.at(-1);
  }

  override realm(name: string | undefined): Realm {
    const realm = this.lookUp(name);
    if (realm === undefined && this.boundTab(name)?.page?.isHeld) throw new Stalled(HELD);
    return realm ?? missing(name);
  }

  /** A tab's page, which is there even when its document is not. */
  page(name: string | undefined): Target {
    return (this.boundTab(name) ?? this.lookUp(name)?.tab)?.page ?? missing(name);
  }

  documentOf({ description, frame, page }: Realm): { url: string; source?: string } {
    if (frame?.unreachableUrl !== undefined || description.url.startsWith("chrome-error:"))
      return { url: "an error page" };
    const { url } = description;
    if (!url.startsWith("http")) return { url };
    if (frame?.parentId !== undefined) return { url };
    return { url, source: page.restored.has(frame?.loaderId ?? "") ? "bfcache" : description.source };
  }

  /** What a navigation that waits for the server keeps out of sight. */
  override unread(): string[] {
    const named = this.realms.flatMap(({ isStale, frame, description }) =>
      isStale && !frame ? description.named : [],
    );
    const unseen = this.documentNames.filter((name) => this.lookUp(name) === undefined && this.#isHeld(name));
    return [
      ...named.map(({ kind, name }) => `${kind} ${name}: `),
      ...unseen.map((name) => `document ${name}: `),
    ];
  }

  #isHeld(name: string): boolean {
    const targets = this.tabs.all.flatMap((tab) => tab.withDescendants).filter(({ isHeld }) => isHeld);
    return this.#boundTo(name).some((binding) =>
      targets.some(({ info, parent }) => binding === info.targetId || binding === parent),
    );
  }

  #boundTo(name: string): Binding[] {
    return this.#bindings.filter(([bound]) => bound === name).map(([, binding]) => binding);
  }
}
