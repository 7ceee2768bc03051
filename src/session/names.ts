import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { getOrCreate } from "../infra/lists.ts";
import {
  type Document,
  inclusiveDescendantDocuments,
  type Navigable,
  type Tab,
} from "../navigables/records.ts";
import { quote } from "../scenario/bad-input.ts";
import { suggest } from "../scenario/suggest.ts";
import { BadStep } from "./failure.ts";
import type { Handle, HandleOf } from "./handles.ts";

type Kind = Handle["kind"];

const nouns: Record<Kind, string> = {
  navigable: "tab or frame",
  worker: "worker",
  fetch: "fetch",
  deferred: "fetchLater",
  load: "load",
  link: "link",
  rules: "rule set",
};

/** Why a name no longer has what it named, if it does not. */
function whyGone(handle: Handle): string | null {
  if (handle.kind !== "navigable") return handle.owner.activity === "gone" ? "its document has gone" : null;
  const { isDestroyed, container } = handle.navigable;
  if (isDestroyed) return container ? "that frame has gone" : "that tab has closed";
  return container?.document.state === "cached" ? "that frame is in the back/forward cache" : null;
}

/** What the names in a scenario stand for. In every look-up, `keys` lead to the name inside its step. */
export class Names {
  /** The tabs that `open` steps made. The last is where steps act by default. */
  readonly opened: Navigable[] = [];
  readonly #ua: Agent;
  readonly #handles = new Map<string, Handle[]>();

  constructor(ua: Agent) {
    this.#ua = ua;
  }

  /** A name that is used again stands for the newest thing that still exists. */
  bind<Named extends Handle>(name: string | undefined, handle: Named): Named {
    if (name !== undefined) getOrCreate(this.#handles, name, () => []).push(handle);
    return handle;
  }

  wasEverBound(name: string): boolean {
    return this.#handles.has(name);
  }

  lookUp<K extends Kind>(name: string, kinds: readonly K[]): HandleOf<K> | undefined {
    const fits = (handle: Handle): handle is HandleOf<K> =>
      kinds.includes(handle.kind as K) && whyGone(handle) === null;
    return this.#handles.get(name)?.findLast(fits) ?? this.#ownNames().get(name)?.findLast(fits);
  }

  find<K extends Kind>(name: string, kinds: readonly K[], ...keys: string[]): HandleOf<K> {
    const found = this.lookUp(name, kinds);
    if (found) return found;
    const wanted = kinds.map((kind) => nouns[kind]).join(" or ");
    const old = this.#handles.get(name)?.at(-1);
    if (old && !kinds.includes(old.kind as K))
      throw new BadStep(`${quote(name)} names a ${nouns[old.kind]}, not a ${wanted}`, ...keys);
    if (old) throw new BadStep(`nothing is named ${quote(name)} any more: ${whyGone(old)}`, ...keys);
    const known = [...this.#handles, ...this.#ownNames()]
      .filter(([, handles]) =>
        handles.some((handle) => kinds.includes(handle.kind as K) && whyGone(handle) === null),
      )
      .map(([known]) => known);
    throw new BadStep(`no ${wanted} is named ${quote(name)}${suggest(name, new Set(known))}`, ...keys);
  }

  navigable(name: string | undefined, ...keys: string[]): Navigable {
    if (name !== undefined) return this.find(name, ["navigable"], ...keys).navigable;
    const last = this.opened.at(-1);
    if (last === undefined) throw new BadStep('no tab is open yet; start with an "open" step');
    if (last.isDestroyed)
      throw new BadStep('the tab that was opened last has closed; name another with "in"');
    return last;
  }

  tab(name: string | undefined, ...keys: string[]): Tab {
    const { container, tab } = this.navigable(name, ...keys);
    if (container === null && tab.prerender === null) return tab;
    throw new BadStep(
      `${quote(name ?? "")} is a ${container ? "frame" : "prerendered page"}, and this needs a tab`,
      ...keys,
    );
  }

  document(name: string | undefined, ...keys: string[]): Document {
    const { activeDocument } = this.navigable(name, ...(keys.length > 0 ? keys : ["in"]));
    if (activeDocument.state !== "destroyed") return activeDocument;
    throw new BadStep('that tab has lost its document; "reload" brings it back', ...keys);
  }

  /** The window or worker that a step is `in`. */
  actor(name: string | undefined, ...keys: string[]): Environment {
    const path = keys.length > 0 ? keys : ["in"];
    const handle = name === undefined ? undefined : this.find(name, ["navigable", "worker"], ...path);
    if (handle?.kind !== "worker") return this.document(name, ...path).environment;
    const worker = handle.find();
    if (worker === null) throw new BadStep(`the worker ${quote(name ?? "")} is not running`, ...path);
    return worker;
  }

  /** The names that pages gave: those of frames in markup, popups and workers. */
  #ownNames(): Map<string, Handle[]> {
    const found = new Map<string, Handle[]>();
    const add = (name: string, handle: Handle) =>
      name !== "" && getOrCreate(found, name, () => []).push(handle);
    const addWorkers = (owner: Environment): void => {
      for (const worker of owner.workers) {
        add(worker.label, { kind: "worker", owner, find: () => worker });
        addWorkers(worker);
      }
    };
    const lastTab = this.opened.at(-1)?.tab;
    const tabs = this.#ua.tabs.toSorted((a, b) => Number(a === lastTab) - Number(b === lastTab));
    for (const tab of tabs) {
      for (const { navigable, environment } of inclusiveDescendantDocuments(
        tab.navigable.activeDocument,
      ).reverse()) {
        for (const name of new Set([navigable.name, navigable.targetName]))
          add(name, { kind: "navigable", navigable });
        addWorkers(environment);
      }
    }
    return found;
  }
}
