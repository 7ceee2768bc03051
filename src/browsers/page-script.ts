/// <reference lib="dom" />
import type { Body, Step } from "../scenario/types.ts";

type Facts = Record<string, string | number | boolean>;

/** What a document or worker tells of itself. */
export interface Description {
  name: string;
  url: string;
  origin: string;
  source: string;
  visibility?: string | undefined;
  named: { kind: string; name?: string | undefined; index: number; facts: Facts }[];
}

/** Something that a step has made, and may name. */
interface Made {
  kind: string;
  name?: string | undefined;
  index: number;
  facts: Facts;
  controller?: AbortController;
  element?: HTMLElement;
  worker?: Worker;
  state?: string;
  headers?: [string, string][];
  text?: string;
}

/** A step as a page gets it: with its place in the scenario, and its headers as a list. */
type Given<Verb extends Step["verb"]> = Omit<Step<Verb>, "headers" | "body"> & {
  as?: string;
  index: number;
  headers?: [string, string][];
  /** A body of letters may begin with a note for the server. */
  body?: Body | { bytes: number; note: string };
};

type Named = { name: string };

declare function fetchLater(url: string | URL, init: object): { readonly activated: boolean };

/** The function by which a page tells what has become of the things it named, for when it cannot be asked. */
export const REPORT = "__uasimReport";

/**
 * Runs in a real browser's page or worker, for `compare` and in exported tests, where it does what steps say and keeps
 * what they name. It is sent there as text, so it may use nothing else of this file but types. A promise that must
 * outlast a call is left running, so that no call waits on the network.
 */
export function pageScript(reportName = ""): Record<string, (given: never) => unknown> {
  const made: Made[] = [];
  const list = () => made.map(({ kind, name, index, facts }) => ({ kind, name, index, facts: { ...facts } }));
  const report = (): void => Reflect.get(globalThis, reportName)?.(JSON.stringify(list()));
  const find = (name: string) => made.findLast((entry) => entry.name === name) as Made;

  function keep(
    kind: string,
    { as: name, index }: { as?: string; index: number },
    held: Partial<Made>,
  ): Made {
    const entry = { kind, name, index, facts: {}, ...held };
    made.push(entry);
    report();
    return entry;
  }

  function bodyOf(given: Given<"fetch">["body"]): BodyInit | undefined {
    if (typeof given !== "object") return given;
    if ("bytes" in given) return ("note" in given ? given.note : "").padEnd(given.bytes, "a");
    return Uint8Array.from(atob(given.base64), (char) => char.charCodeAt(0));
  }

  function initOf(step: Given<"fetch" | "fetchLater">, { signal }: AbortController): RequestInit {
    return { ...step, body: bodyOf(step.body), signal } as RequestInit;
  }

  function append(tag: string, attributes: Record<string, string | undefined>, text?: string): HTMLElement {
    const create = (name: string) => document.createElementNS("http://www.w3.org/1999/xhtml", name);
    const element = create(tag);
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) element.setAttribute(name, value);
    if (text !== undefined) element.textContent = text;
    // An empty image or video makes a document with no element at all.
    const root = document.documentElement ?? document.appendChild(create("html"));
    return (document.body ?? root).appendChild(element);
  }

  // An error page covers what is added to it, and would take the pointer's events.
  function raise(element: HTMLElement): HTMLElement {
    Object.assign(element.style, { position: "relative", zIndex: 2 ** 30 });
    return element;
  }

  function sourceOfDocument(): string {
    const entries: unknown[] = globalThis.performance.getEntriesByType("navigation" as never);
    const { activationStart = 0, deliveryType, transferSize } = (entries[0] ?? {}) as Facts;
    if (Number(activationStart) > 0) return "prerender";
    if (deliveryType === "navigational-prefetch") return "prefetch";
    return /^cache(-storage)?$/.test(String(deliveryType)) && transferSize === 0 ? "cache" : "network";
  }

  // A request that is too large is told how much room there is.
  function roomFor(url: string | URL): { left: number; overhead: number } {
    const size = 1_000_000;
    try {
      fetchLater(url, { method: "POST", body: new Uint8Array(size) });
    } catch (error) {
      const [wanted, left] = (error as Error).message.match(/\d+(?= bytes)/g)?.map(Number) ?? [];
      if (wanted !== undefined && left !== undefined) return { left, overhead: wanted - size };
    }
    throw new Error("the browser does not tell its quota");
  }

  return {
    fetch(step: Given<"fetch">): void {
      const controller = new AbortController();
      const entry = keep("fetch", step, { controller, facts: { state: "pending" } });
      const { facts } = entry;
      const read = (response: Response): Promise<string> => {
        const { status, type, url, redirected } = response;
        Object.assign(facts, { status, type, url, redirected });
        entry.headers = [...response.headers];
        report();
        return response.text();
      };
      void fetch(step.url, initOf(step, controller))
        .then(read)
        .then(
          (text) => Object.assign(facts, { state: "fulfilled", length: (entry.text = text).length }),
          ({ name }: Error) => Object.assign(facts, { state: "rejected", error: name }),
        )
        .then(report);
    },
    fetchLater(step: Given<"fetchLater">): void {
      const controller = new AbortController();
      const entry = keep("deferred", step, { controller });
      const result = fetchLater(step.url, initOf(step, controller));
      Object.defineProperty(entry.facts, "activated", { get: () => result.activated, enumerable: true });
      const watch = (): unknown =>
        result.activated ? report() : controller.signal.aborted || setTimeout(watch, 20);
      report();
      if (step.activateAfter !== undefined) watch();
    },
    sendBeacon: (step: Given<"sendBeacon">): boolean => navigator.sendBeacon(step.url, bodyOf(step.body)),
    load(step: Given<"load">): void {
      const { url, element: kind = "img", crossOrigin, referrerPolicy, integrity } = step;
      const common = { crossorigin: crossOrigin, referrerpolicy: referrerPolicy, integrity };
      const isLink = kind !== "img" && kind !== "script";
      const element = isLink
        ? append("link", { ...common, rel: kind, href: url })
        : append(kind, { ...common, src: url });
      const entry = keep("load", step, { element, state: "pending", facts: { finished: false } });
      for (const [type, state] of Object.entries({ load: "loaded", error: "failed" })) {
        element.addEventListener(type, () => {
          Object.assign(entry, { state, facts: { finished: true } });
          report();
        });
      }
    },
    link(step: Given<"link">): void {
      const { url: href, id, rel, target, referrerPolicy: referrerpolicy } = step;
      const element = append("a", { href, id, class: step.class, rel, target, referrerpolicy }, "link");
      raise(element).style.display = "block";
      keep("link", step, { element });
    },
    rules(step: Given<"rules">): void {
      const text = typeof step.rules === "string" ? step.rules : JSON.stringify(step.rules);
      keep("rules", step, { element: append("script", { type: "speculationrules" }, text) });
    },
    iframe: ({ url: src, as: name, allow, sandbox, referrerPolicy }: Given<"iframe">): HTMLElement =>
      raise(append("iframe", { name, allow, sandbox, referrerpolicy: referrerPolicy, src })),
    navigate: ({ url, replace }: Given<"navigate">): void =>
      replace ? location.replace(url) : location.assign(url),
    popup: ({ url, noopener }: Given<"popup">): void => void open(url, "_blank", noopener ? "noopener" : ""),
    worker: (step: Given<"worker">): void =>
      void keep("worker", step, { worker: new Worker(step.url, { name: step.as }) }),
    register: ({ url, scope, type, updateViaCache }: Given<"register">): void =>
      void navigator.serviceWorker.register(url, { scope, type, updateViaCache }).catch(() => {}),
    update: ({ url }: Given<"update">): void =>
      void navigator.serviceWorker
        .getRegistration(url)
        .then((found) => found?.update())
        .catch(() => {}),
    unregister: ({ url }: Given<"unregister">): void =>
      void navigator.serviceWorker
        .getRegistration(url)
        .then((found) => found?.unregister())
        .catch(() => {}),
    abort: ({ name }: Named): void => find(name).controller?.abort(),
    remove: ({ name }: Named): void => find(name).element?.remove(),
    pointAt({ selector }: { selector: string }): Element | null {
      const element = find(selector)?.element ?? document.querySelector(selector);
      element?.scrollIntoView({ block: "center", behavior: "instant" });
      return element;
    },
    facts: ({ name }: Named): Facts => ({ ...find(name).facts }),
    response: ({ name }: Named): object => ({
      headers: find(name).headers ?? null,
      text: find(name).text ?? null,
    }),
    loadState: ({ name }: Named): string | undefined => find(name).state,
    timing: (): object[] =>
      (globalThis.performance.getEntriesByType("resource") as PerformanceResourceTiming[]).map(
        ({ name, initiatorType, requestStart }) => ({ name, initiatorType, opaque: requestStart === 0 }),
      ),
    // No origin is told of more than 64 KiB, so the whole quota is found by filling one origin after another.
    quota({ origin }: { origin?: string }): number {
      if (origin !== undefined) return roomFor(new URL("/", origin)).left;
      const controller = new AbortController();
      for (let total = 0; ; ) {
        const url = `https://quota-${total}.invalid/`;
        const { left, overhead } = roomFor(url);
        total += left;
        if (left < 65536) {
          controller.abort();
          return total;
        }
        fetchLater(url, { method: "POST", body: new Uint8Array(left - overhead), signal: controller.signal });
      }
    },
    describe: (): Description => ({
      name: self.name,
      url: location.href,
      origin: self.origin,
      source: sourceOfDocument(),
      visibility: self.document?.visibilityState,
      named: list(),
    }),
  };
}

/** An expression that calls one of the script's methods. A window can outlast its first document, so that holds them. */
export function pageCall(method: string, argument: object = {}): string {
  const script = `(${String(pageScript)})("${REPORT}")`;
  return `((globalThis.document ?? globalThis)[Symbol.for("uasim")] ??= ${script}).${method}(${JSON.stringify(argument)})`;
}
