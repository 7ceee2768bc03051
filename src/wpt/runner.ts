import { LimitExceeded } from "../agent/errors.ts";
import type { WireRequest } from "../agent/network.ts";
import type { Model } from "../model.ts";
import { type Document, inclusiveDescendantDocuments } from "../navigables/records.ts";
import { LiveServers } from "../network/live.ts";
import type { PageOptions } from "../page/browser.ts";
import type { Style } from "../report/style.ts";
import { formatTrace } from "../report/trace.ts";
import { openPages } from "../runner/pages.ts";
import { loadScenarioValue } from "../scenario/load.ts";
import { Session } from "../session/session.ts";
import type { WptTest } from "./discovery.ts";
import { Queues } from "./dispatcher.ts";
import {
  type HarnessStatus,
  harnessRoutes,
  isVendorScript,
  type Message,
  readMessage,
  type Subtest,
} from "./harness.ts";
import { PrerenderChannels } from "./prerender-channels.ts";
import type { WptServer } from "./server.ts";

export interface HarnessResult {
  readonly status: HarnessStatus;
  readonly message: string;
  readonly subtests: readonly Subtest[];
  readonly trace?: string[];
}

/** On the agent's clock. The harness times a test out by itself after 10 or 60 seconds, unless the test has turned that off. */
const PATIENCE = 90_000;
/** A test that talks between windows is taken to be stuck when it has posted nothing for so long. */
const LULL = 12_000;
const REAL_PATIENCE = 300_000;

/** A prompt server takes no time on the clock, so a long test does a great deal in one instant. */
const pageLimits: PageOptions["limits"] = { scopesAtOnce: 5_000, tasksAtOnce: 500_000, scriptTime: 60_000 };

/** One test in one browser. */
class TestRun {
  readonly #session: Session;
  readonly #subtests: Subtest[] = [];
  readonly #channels: PrerenderChannels;
  readonly #queues = new Queues();
  readonly #requests = new Map<number, WireRequest>();
  #outcome: HarnessResult | null = null;
  #page: Document | undefined;
  #read = 0;
  #lastPost = 0;

  constructor(session: Session, channels: PrerenderChannels) {
    this.#channels = channels;
    this.#session = session;
  }

  run(url: string): HarnessResult {
    const { runtime } = this.#session.ua;
    try {
      this.#session.perform({ verb: "open", url, settle: false });
      const deadline = performance.now() + REAL_PATIENCE;
      while (this.#outcome === null) {
        if (performance.now() > deadline)
          return this.#cutShort("timeout", "it ran for too long in real time");
        if (runtime.runNextJob()) this.#listen();
        else if (runtime.clock.nextDue <= PATIENCE) runtime.clock.now = runtime.clock.nextDue;
        else return this.#cutShort("timeout", "the harness never finished");
      }
      return this.#outcome;
    } catch (error) {
      const message =
        error instanceof LimitExceeded ? error.message : String((error as Error).stack ?? error);
      return this.#cutShort("crash", message);
    }
  }

  #cutShort(status: HarnessStatus, message: string): HarnessResult {
    return { status, message, subtests: this.#subtests };
  }

  get isStuck(): boolean {
    return this.#session.ua.now - this.#lastPost > LULL;
  }

  /** Whether we answer a request in the server's place. */
  answers(request: WireRequest): boolean {
    if (request.method === "POST") this.#lastPost = this.#session.ua.now;
    if (isVendorScript(request.url.path) || this.#channels.accepts(request)) return true;
    if (this.#queues.isIdlePoll(request, this.#session.ua.now)) return true;
    this.#requests.set(request.id, request);
    return false;
  }

  #listen(): void {
    const { ua } = this.#session;
    while (this.#read < ua.log.entries.length) {
      const event = ua.log.entries[this.#read++]?.event;
      const finished = event?.type === "server-finished" && this.#requests.get(event.request);
      if (finished) this.#queues.noteFinished(finished);
      const message = event?.type === "console" && readMessage(event.text);
      if (!message) continue;
      const documents = ua.tabs.flatMap(({ navigable }) =>
        inclusiveDescendantDocuments(navigable.activeDocument),
      );
      const sender = documents.find(({ environment }) => environment.id === event.environment);
      if (sender) this.#obey(message, sender);
    }
  }

  /** Frames and popups may load the harness too, but only the test's own tab reports. */
  #obey(message: Message, sender: Document): void {
    const { ua, elements } = this.#session;
    if (message.type === "delete-cookies") ua.stores.cookies.clear();
    else if (message.type === "point")
      ua.runtime.perform(() => elements.point(ua, sender, message.action, message.selector));
    else if (sender.navigable !== ua.tabs[0]?.navigable) return;
    else if (sender !== (this.#page ??= sender))
      this.#outcome ??= this.#cutShort("error", "the test's page was loaded again");
    else if (message.type === "start") return;
    else if (message.type === "subtest") this.#subtests.push(message.subtest);
    else this.#outcome ??= { status: message.status, message: message.message, subtests: message.subtests };
  }
}

/** Runs testharness.js tests, each in a fresh simulated browser. Pages must have been loaded. */
export class WptRunner {
  readonly #server: WptServer;
  readonly #model: Model;
  readonly #live: LiveServers;
  #current: TestRun | null = null;

  constructor(server: WptServer, model: Model) {
    this.#server = server;
    this.#model = model;
    this.#live = new LiveServers((request) =>
      this.#current?.answers(request) ? null : server.reach(request.url),
    );
  }

  run({ id, isSecure }: WptTest, trace?: Style | false): HarnessResult {
    // Tests name their data on the server with random numbers, which must differ from run to run.
    const pages = openPages({ seed: Math.floor(Math.random() * 2 ** 31), limits: pageLimits });
    const channels = new PrerenderChannels();
    const session = new Session({ agent: { anonymizingProxy: true } }, this.#model, {
      pages,
      routes: harnessRoutes(channels, () => this.#current?.isStuck ?? false),
      site: { live: this.#live },
    });
    try {
      this.#current = new TestRun(session, channels);
      const outcome = this.#current.run(this.#server.urlOf(id, isSecure));
      if (!trace) return outcome;
      return {
        ...outcome,
        trace: formatTrace(session.transcript, loadScenarioValue({ steps: [] }).source, trace),
      };
    } finally {
      this.#live.hangUp();
    }
  }
}
