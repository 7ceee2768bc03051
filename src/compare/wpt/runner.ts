import { LimitExceeded } from "../../agent/errors.ts";
import type { Model } from "../../model.ts";
import { type Document, inclusiveDescendantDocuments } from "../../navigables/records.ts";
import { LiveServers } from "../../network/live.ts";
import { createPages } from "../../page/index.ts";
import type { Style } from "../../report/style.ts";
import { formatTrace } from "../../report/trace.ts";
import { loadScenarioValue } from "../../scenario/load.ts";
import { Session } from "../../scenario/session.ts";
import type { WptTest } from "./discovery.ts";
import {
  type HarnessStatus,
  harnessRoutes,
  isVendorScript,
  type Message,
  readMessage,
  type Subtest,
} from "./harness.ts";
import type { WptServer } from "./server.ts";

export interface Outcome {
  readonly status: HarnessStatus;
  readonly message: string;
  readonly subtests: readonly Subtest[];
  readonly trace?: string[];
}

/** On the agent's clock. The harness times a test out by itself after 10 or 60 seconds, unless the test has turned that off. */
const PATIENCE = 90_000;

/** A prompt server takes no time on the clock, so a long test does a great deal in one instant. */
const pageLimits = { scopesAtOnce: 5_000, tasksAtOnce: 500_000, taskTime: 30_000 };

/** One test in one browser. */
class TestRun {
  readonly #session: Session;
  readonly #subtests: Subtest[] = [];
  #outcome: Outcome | null = null;
  #read = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  run(url: string): Outcome {
    const { runtime } = this.#session.ua;
    try {
      this.#session.perform({ verb: "open", url, settle: false });
      while (this.#outcome === null) {
        if (runtime.runNextJob()) this.#listen();
        else if (runtime.clock.nextDue <= PATIENCE) runtime.clock.now = runtime.clock.nextDue;
        else return { status: "timeout", message: "the harness never finished", subtests: this.#subtests };
      }
      return this.#outcome;
    } catch (error) {
      const message =
        error instanceof LimitExceeded ? error.message : String((error as Error).stack ?? error);
      return { status: "crash", message, subtests: this.#subtests };
    }
  }

  #listen(): void {
    const { ua } = this.#session;
    while (this.#read < ua.log.entries.length) {
      const event = ua.log.entries[this.#read++]?.event;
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
    else if (message.type === "subtest") this.#subtests.push(message.subtest);
    else this.#outcome ??= { status: message.status, message: message.message, subtests: message.subtests };
  }
}

/** Runs testharness.js tests, each in a fresh simulated browser. */
export class WptRunner {
  readonly #server: WptServer;
  readonly #model: Model;
  readonly #live: LiveServers;

  constructor(server: WptServer, model: Model) {
    this.#server = server;
    this.#model = model;
    this.#live = new LiveServers((url) => (isVendorScript(url.path) ? null : server.reach(url)));
  }

  run({ id, isSecure }: WptTest, trace?: Style | false): Outcome {
    // Tests name their data on the server with random numbers, which must differ from run to run.
    const pages = createPages({ seed: Math.floor(Math.random() * 2 ** 31), limits: pageLimits });
    const session = new Session({}, this.#model, {
      pages,
      routes: harnessRoutes,
      site: { live: this.#live },
    });
    try {
      const outcome = new TestRun(session).run(this.#server.urlOf(id, isSecure));
      if (!trace) return outcome;
      return {
        ...outcome,
        trace: formatTrace(session, loadScenarioValue({ steps: [] }).source, this.#model, trace),
      };
    } finally {
      this.#live.hangUp();
      pages.close();
    }
  }

  close(): Promise<void> {
    return this.#live.close();
  }
}
