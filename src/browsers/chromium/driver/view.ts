import type { LoopbackServer } from "../../../compare/server/loopback.ts";
import type { ServedWeb } from "../../../compare/server/web.ts";
import type { Timetable } from "../../../compare/timetable.ts";
import { quote } from "../../../scenario/bad-input.ts";
import type { RunContext } from "../../driver.ts";
import { type Facts, factsOf, Stalled } from "../../observation.ts";
import type { Rest } from "./pointer.ts";
import { type Realm, realmsOf } from "./realms.ts";
import { HELD, type Tabs, type Target } from "./targets.ts";

/** A tab, or a frame by its DevTools id. A prerendered page is the frame that is later its tab's. */
type Binding = Target | string;

export const isTop = ({ frame }: Realm): boolean => frame !== null && frame.parentId === undefined;

/** What a scenario's names stand for in Chromium, as of the last look at it. */
export class BrowserView {
  readonly tabs: Tabs;
  readonly server: LoopbackServer;
  readonly web: ServedWeb;
  readonly timetable: Timetable;
  readonly slowness: number;
  /** The tabs that `open` steps made. */
  readonly opened: Target[] = [];
  realms: Realm[] = [];
  rest: Rest | null = null;
  #popups = 0;
  readonly #documentNames: readonly string[];
  readonly #bindings: [string, Binding][] = [];

  constructor(tabs: Tabs, { server, web, timetable, slowness, documentNames }: RunContext) {
    this.#documentNames = documentNames;
    this.tabs = tabs;
    this.server = server;
    this.web = web;
    this.timetable = timetable;
    this.slowness = slowness;
    tabs.takeNew();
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

  /** The document or worker that a name stands for, by default that of the tab opened last. */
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

  realm(name: string | undefined): Realm {
    const realm = this.lookUp(name);
    if (realm === undefined && this.boundTab(name)?.page?.isHeld) throw new Stalled(HELD);
    return realm ?? missing(name);
  }

  /** A tab's page, which is there even when its document is not. */
  page(name: string | undefined): Target {
    return (this.boundTab(name) ?? this.lookUp(name)?.tab)?.page ?? missing(name);
  }

  /** The realm that holds the newest fetch or element of some name. */
  ownerOf(name: string): Realm | undefined {
    const newest = ({ description }: Realm) =>
      description.named.findLast((entry) => entry.name === name)?.index ?? -1;
    return this.realms.filter((realm) => newest(realm) >= 0).sort((a, b) => newest(b) - newest(a))[0];
  }

  documentOf({ description, frame, page }: Realm): { url: string; source?: string } {
    if (frame?.unreachableUrl !== undefined || description.url.startsWith("chrome-error:"))
      return { url: "an error page" };
    const { url } = description;
    if (!url.startsWith("http")) return { url };
    if (frame?.parentId !== undefined) return { url };
    return { url, source: page.restored.has(frame?.loaderId ?? "") ? "bfcache" : description.source };
  }

  facts(): Facts {
    const documents = this.#documentNames.map((name) => {
      const realm = this.lookUp(name);
      return realm?.frame ? factsOf("document", name, this.documentOf(realm)) : {};
    });
    const entries = this.realms
      .flatMap(({ description }) => description.named)
      .sort((a, b) => a.index - b.index);
    const newest = new Map(entries.map((entry) => [entry.name, entry]));
    const named = [...newest.values()].map(({ kind, name = "", facts }) => factsOf(kind, name, facts));
    return Object.assign({}, ...documents, ...named);
  }

  /** What a navigation that waits for the server keeps out of sight. */
  unread(): string[] {
    const named = this.realms.flatMap(({ isStale, frame, description }) =>
      isStale && !frame ? description.named : [],
    );
    const unseen = this.#documentNames.filter(
      (name) => this.lookUp(name) === undefined && this.#isHeld(name),
    );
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

export function missing(name: string | undefined): never {
  throw new Stalled(`the browser has ${name === undefined ? "no tab" : `nothing named ${quote(name)}`}`);
}
