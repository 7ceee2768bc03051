import type { LoopbackServer } from "../../compare/server/loopback.ts";
import type { ServedWeb } from "../../compare/server/web.ts";
import type { Timetable } from "../../compare/timetable.ts";
import { quote } from "../../scenario/bad-input.ts";
import type { RunContext } from "../driver.ts";
import { type Facts, factsOf, Stalled } from "../observation.ts";
import type { Description } from "../page-script.ts";

export const HELD = "the browser cannot reach a document while its frame is navigating";

/** An active document or a worker. */
export interface SeenRealm {
  readonly description: Description;
  /** It could not be asked, and this is what it has told. */
  readonly isStale?: boolean;
}

/** What a scenario's names stand for in a real browser, as of the last look at it. */
export abstract class View<Place extends SeenRealm = SeenRealm> {
  readonly server: LoopbackServer;
  readonly web: ServedWeb;
  readonly timetable: Timetable;
  readonly slowness: number;
  readonly documentNames: readonly string[];
  realms: Place[] = [];

  constructor({ server, web, timetable, slowness, documentNames }: RunContext) {
    this.server = server;
    this.web = web;
    this.timetable = timetable;
    this.slowness = slowness;
    this.documentNames = documentNames;
  }

  /** When the browser last told of a change. */
  abstract get lastActive(): number;
  abstract get isLoading(): boolean;
  /** The ids of the processes whose work can change what a scenario sees. */
  abstract processIds(): Promise<number[]>;
  /** Brings `realms` up to date. */
  abstract look(): Promise<void>;
  /** The document or worker that a name stands for, by default that of the tab opened last. */
  abstract lookUp(name: string | undefined): Place | undefined;
  abstract isWorker(realm: Place): boolean;
  abstract documentOf(realm: Place): { url: string; source?: string };
  /** The URL that an error page stands for. */
  abstract unreachableUrl(realm: Place): string | undefined;
  /** Calls a method of the page script for its value. */
  abstract ask<Value>(realm: Place, method: string, argument?: object): Promise<Value>;
  /** Runs a script with no user gesture. `mayEnd` says that it can end its own document before that answers. */
  abstract run<Value>(realm: Place, expression: string, mayEnd?: boolean): Promise<Value | undefined>;
  /** Those that a server at the URL would get as a first party. */
  abstract cookies(url: string): Promise<{ name: string; value: string }[]>;

  realm(name: string | undefined): Place {
    return this.lookUp(name) ?? missing(name);
  }

  /** The realm that holds the newest fetch or element of some name. */
  ownerOf(name: string): Place | undefined {
    const newest = ({ description }: Place) =>
      description.named.findLast((entry) => entry.name === name)?.index ?? -1;
    return this.realms.filter((realm) => newest(realm) >= 0).sort((a, b) => newest(b) - newest(a))[0];
  }

  facts(): Facts {
    const documents = this.documentNames.map((name) => {
      const realm = this.lookUp(name);
      return realm && !this.isWorker(realm) ? factsOf("document", name, this.documentOf(realm)) : {};
    });
    const entries = this.realms
      .flatMap(({ description }) => description.named)
      .sort((a, b) => a.index - b.index);
    const newest = new Map(entries.map((entry) => [entry.name, entry]));
    const named = [...newest.values()].map(({ kind, name = "", facts }) => factsOf(kind, name, facts));
    return Object.assign({}, ...documents, ...named);
  }

  /** The beginnings of the names of the facts that are out of sight for now. */
  unread(): string[] {
    return [];
  }

  /** Does what the user would go on doing between two times on the scenario's clock. */
  async passTime(_from: number, _to: number): Promise<void> {}
}

export function missing(name: string | undefined): never {
  throw new Stalled(`the browser has ${name === undefined ? "no tab" : `nothing named ${quote(name)}`}`);
}
