import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { type Document, inclusiveDescendantDocuments, type Tab } from "../../navigables/records.ts";
import type { Step, Verb } from "../../scenario/types.ts";
import type { Session } from "../../session/session.ts";
import type { Draw } from "./draw.ts";
import type { Feature } from "./mix.ts";
import type { Servers } from "./servers.ts";

/** One way to go on. It looks at the browser, and carries out the steps that fit, which may be none. */
export interface Move {
  readonly feature: Feature;
  readonly weight: number;
  play(browser: RunningBrowser, draw: Draw): void;
}

interface Made {
  readonly name: string;
  readonly verb: Verb;
  readonly owner: Environment;
}

/** The running browser as moves see it: who can act, and what has a name. */
export class RunningBrowser {
  readonly session: Session;
  readonly ua: Agent;
  readonly servers: Servers;
  /** Carries out a step. */
  readonly act: (step: Step) => void;
  readonly #draw: Draw;
  readonly #made: Made[] = [];
  #lastName = 0;

  constructor(session: Session, servers: Servers, draw: Draw, act: (step: Step) => void) {
    this.session = session;
    this.ua = session.ua;
    this.servers = servers;
    this.act = act;
    this.#draw = draw;
  }

  /** The tabs that the user sees. */
  get tabs(): Tab[] {
    return this.ua.tabs.filter(({ prerender }) => prerender === null);
  }

  /** Every active document, those of frames and prerendered pages included. */
  get documents(): Document[] {
    const found: Document[] = [];
    for (const { navigable } of this.ua.tabs) {
      if (navigable.activeDocument.state === "active")
        inclusiveDescendantDocuments(navigable.activeDocument, found);
    }
    return found;
  }

  tab(): Tab | undefined {
    return this.#draw.random.any(this.tabs);
  }

  /** A document to act in. The top of a visible tab is favoured by the given odds. */
  document(topOdds = 0.3): Document | undefined {
    const top = this.#draw.random.chance(topOdds) ? this.tab()?.navigable.activeDocument : undefined;
    return top?.state === "active" ? top : this.#draw.random.any(this.documents);
  }

  frame(): Document | undefined {
    return this.#draw.random.any(this.documents.filter(({ navigable }) => navigable.container !== null));
  }

  /** A document's window, or one of its workers. */
  client(): Environment | undefined {
    const window = this.document()?.environment;
    return window && window.workers.length > 0 && this.#draw.random.chance(0.6)
      ? this.#draw.random.pick(window.workers)
      : window;
  }

  /** Carries out a step in a window or a worker. */
  actIn(client: Environment, step: Step & { in?: string }): void {
    const navigable = client.document?.navigable;
    if (navigable === undefined || navigable !== this.session.names.opened.at(-1))
      step.in = navigable?.name ?? client.label;
    this.act(step);
  }

  newName(stem: string): string {
    return stem + ++this.#lastName;
  }

  /** Like `actIn`, and names what the step makes, so that `named` can find it. */
  make(owner: Environment, stem: string, step: Step & { in?: string; as?: string }): string {
    const name = this.newName(stem);
    step.as = name;
    this.#made.push({ name, verb: step.verb, owner });
    this.actIn(owner, step);
    return name;
  }

  /** Something that one of these verbs made, and whose owner is running. The newest is favoured. */
  named(...verbs: Verb[]): string | undefined {
    const found = this.#made.filter(
      ({ verb, owner }) => verbs.includes(verb) && owner.activity === "running",
    );
    return found.length === 0 ? undefined : this.#draw.random.lean(found.reverse()).name;
  }
}
