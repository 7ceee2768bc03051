import type { EventOf, ModelEvent } from "../../agent/events.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Group, Tick } from "./data.ts";

interface Node {
  readonly group: Group;
  readonly parent: number | null;
  /** An initial about:blank is shown only if it has something under it. */
  readonly isBlank: boolean;
}

/** Gathers the documents and workers of a log, and finds the one that each request is listed under. */
export class Groups {
  readonly #nodes = new Map<number, Node>();
  readonly #navigables = new Map<number, EventOf<"navigable-created">>();
  /** By navigable: its latest navigation. */
  readonly #navigations = new Map<number, number>();
  /** By navigation or prefetch record: the document that it made or served, or else its navigable. */
  readonly #owners = new Map<number, number>();

  /** `now` gives the event a tick, and is called only for events that are drawn. */
  read(event: ModelEvent, now: () => Tick): void {
    if (event.type === "navigable-created") this.#navigables.set(event.navigable, event);
    else if (event.type === "navigation-started") {
      this.#navigations.set(event.navigable, event.navigation);
      this.#owners.set(event.navigation, event.navigable);
    } else if (event.type === "prefetch-started") this.#owners.set(event.record, event.owner);
    else if (event.type === "document-created") this.#addDocument(event, now());
    else if (event.type === "worker-created")
      this.#add(event.worker, event.name || "worker", event.url.href, event.owner, now());
    else if (event.type === "registration-created")
      this.#add(event.registration, "registration", event.scope.href, null, now());
    else if (event.type === "quit") for (const { group } of this.#nodes.values()) group.end ??= now();
    else if (event.type === "group-terminated" || event.type === "registration-removed") {
      const group = this.#nodes.get(
        event.type === "group-terminated" ? event.client : event.registration,
      )?.group;
      if (group) group.end ??= now();
    } else if (event.type === "transition" && event.machine === "document" && event.to !== "destroyed")
      this.#nodes.get(event.subject)?.group.life.push([event.to === "cached" ? "cached" : "active", now()]);
  }

  /** The group for an environment, a navigation or a prefetch record. Ask once the log has been read. */
  of(id: number): Group {
    const owner = this.#owners.get(id) ?? id;
    return getOrCreate(this.#nodes, owner, () => {
      const navigable = this.#navigables.get(owner);
      const url = navigable ? "navigations that made no document" : "requests with no client";
      const group = { name: navigable?.name ?? "browser", url, depth: 0, life: [], end: null };
      return { group, parent: navigable?.parent ?? null, isBlank: false };
    }).group;
  }

  /** Each group comes after the one that holds or owns it. */
  inTreeOrder(used: ReadonlySet<Group>): Group[] {
    const children = new Map<number | null, number[]>();
    for (const [id, { parent }] of this.#nodes)
      getOrCreate(children, parent !== null && this.#nodes.has(parent) ? parent : null, () => []).push(id);
    const visit = (parent: number | null, depth: number): Group[] =>
      (children.get(parent) ?? []).flatMap((id) => {
        const { group, isBlank } = this.#nodes.get(id) as Node;
        const below = visit(id, depth + 1);
        group.depth = depth;
        return isBlank && !used.has(group) && below.length === 0 ? [] : [group, ...below];
      });
    return visit(null, 0);
  }

  #addDocument({ document, navigable, url, isInitialAboutBlank }: EventOf<"document-created">, tick: Tick) {
    const { name = "", parent = null } = this.#navigables.get(navigable) ?? {};
    this.#add(document, name, url.href, parent, tick, isInitialAboutBlank);
    const navigation = this.#navigations.get(navigable);
    if (navigation !== undefined && !isInitialAboutBlank) this.#owners.set(navigation, document);
  }

  #add(id: number, name: string, url: string, parent: number | null, tick: Tick, isBlank = false): void {
    const group: Group = { name, url, depth: 0, life: [["active", tick]], end: null };
    this.#nodes.set(id, { group, parent, isBlank });
  }
}
