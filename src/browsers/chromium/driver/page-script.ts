/** The function by which a page tells what has become of the things it named, for when it cannot be asked. */
export const REPORT = "__uasimReport";

/**
 * Runs in a page or worker, where it does what a step says and keeps what the step names. It is text,
 * because it is for the browser's globals and not Node's. A promise that must outlast the command is
 * left running, so that no command waits on the network.
 */
const SOURCE = String.raw`(() => {
  const named = [];
  const list = () => named.map(({ kind, name, index, facts }) => ({ kind, name, index, facts: { ...facts } }));
  const report = () => globalThis.${REPORT}?.(JSON.stringify(list()));
  const bind = (kind, step, held) => (named.push({ kind, name: step.as, index: step.index, ...held }), report(), named.at(-1));
  const find = (name) => named.findLast((entry) => entry.name === name);
  const body = (given) => {
    if (typeof given !== "object") return given;
    return "bytes" in given ? "a".repeat(given.bytes) : Uint8Array.from(atob(given.base64), (char) => char.charCodeAt(0));
  };
  const init = (step, { signal }) => ({ ...step, body: body(step.body), signal });
  const create = (tag) => document.createElementNS("http://www.w3.org/1999/xhtml", tag);
  const append = (tag, attributes, text) => {
    const element = create(tag);
    for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
    if (text !== undefined) element.textContent = text;
    // An empty image or video makes a document with no element at all.
    const root = document.documentElement ?? document.appendChild(create("html"));
    return (document.body ?? root).appendChild(element);
  };
  // An error page covers what is added to it, and would take the pointer's events.
  const raise = (element) => (Object.assign(element.style, { position: "relative", zIndex: 2 ** 30 }), element);
  const source = () => {
    const [entry] = performance.getEntriesByType("navigation");
    if (entry?.activationStart > 0) return "prerender";
    if (entry?.deliveryType === "navigational-prefetch") return "prefetch";
    return entry?.deliveryType === "cache" && entry.transferSize === 0 ? "cache" : "network";
  };
  const room = (url) => {
    try {
      fetchLater(url, { method: "POST", body: new Uint8Array(1e6) });
    } catch ({ message }) {
      const [wanted, left] = message.match(/\d+(?= bytes)/g).map(Number);
      return { left, overhead: wanted - 1e6 };
    }
  };
  return {
    fetch(step) {
      const controller = new AbortController();
      const entry = bind("fetch", step, { controller, facts: { state: "pending" } });
      const { facts } = entry;
      const read = (response) => {
        const { status, type, url, redirected } = response;
        Object.assign(facts, { status, type, url, redirected });
        entry.headers = [...response.headers];
        report();
        return response.text();
      };
      fetch(step.url, init(step, controller)).then(read).then(
        (text) => Object.assign(facts, { state: "fulfilled", length: (entry.text = text).length }),
        ({ name }) => Object.assign(facts, { state: "rejected", error: name }),
      ).then(report);
    },
    fetchLater(step) {
      const controller = new AbortController();
      const entry = bind("deferred", step, { controller, facts: {} });
      const result = fetchLater(step.url, init(step, controller));
      entry.facts = { get activated() { return result.activated; } };
      const watch = () => (result.activated ? report() : controller.signal.aborted || setTimeout(watch, 20));
      report();
      if (step.activateAfter !== undefined) watch();
    },
    sendBeacon: (step) => navigator.sendBeacon(step.url, body(step.body)),
    load(step) {
      const { url, element: kind = "img", crossOrigin: crossorigin, referrerPolicy: referrerpolicy, integrity } = step;
      const common = { crossorigin, referrerpolicy, integrity };
      const isLink = kind !== "img" && kind !== "script";
      const element = isLink ? append("link", { ...common, rel: kind, href: url }) : append(kind, { ...common, src: url });
      const entry = bind("load", step, { element, state: "pending", facts: { finished: false } });
      for (const [type, state] of [["load", "loaded"], ["error", "failed"]])
        element.addEventListener(type, () => report(Object.assign(entry, { state, facts: { finished: true } })));
    },
    link(step) {
      const { url: href, id, rel, target, referrerPolicy: referrerpolicy } = step;
      const element = append("a", { href, id, class: step.class, rel, target, referrerpolicy }, "link");
      raise(element).style.display = "block";
      bind("link", step, { element });
    },
    rules(step) {
      const text = typeof step.rules === "string" ? step.rules : JSON.stringify(step.rules);
      bind("rules", step, { element: append("script", { type: "speculationrules" }, text) });
    },
    iframe: ({ url: src, as: name, allow, sandbox, referrerPolicy: referrerpolicy }) =>
      raise(append("iframe", { name, allow, sandbox, referrerpolicy, src })),
    navigate: ({ url, replace }) => (replace ? location.replace(url) : location.assign(url)),
    popup: ({ url, noopener }) => void open(url, "_blank", noopener ? "noopener" : ""),
    worker: (step) => void bind("worker", step, { worker: new Worker(step.url, { name: step.as }) }),
    abort: ({ name }) => find(name).controller.abort(),
    remove: ({ name }) => find(name).element.remove(),
    pointAt({ selector }) {
      const element = find(selector)?.element ?? document.querySelector(selector);
      element?.scrollIntoView({ block: "center", behavior: "instant" });
      return element;
    },
    response: ({ name }) => ({ headers: find(name).headers ?? null, text: find(name).text ?? null }),
    loadState: ({ name }) => find(name).state,
    timing: () => performance.getEntriesByType("resource").map(({ name, initiatorType, requestStart }) =>
      ({ name, initiatorType, opaque: requestStart === 0 })),
    quota({ origin }) {
      if (origin !== undefined) return room(new URL("/", origin)).left;
      const controller = new AbortController();
      for (let total = 0; ; ) {
        const url = "https://quota-" + total + ".invalid/";
        const { left, overhead } = room(url);
        total += left;
        if (left < 65536) return controller.abort(), total;
        fetchLater(url, { method: "POST", body: new Uint8Array(left - overhead), signal: controller.signal });
      }
    },
    describe: () => ({
      name: self.name,
      url: location.href,
      origin: self.origin,
      source: source(),
      visibility: self.document?.visibilityState,
      named: list(),
    }),
  };
})()`;

/** An expression that calls one of the script's methods. A window can outlast its first document, so that holds them. */
export function pageCall(method: string, argument: object = {}): string {
  return `((globalThis.document ?? globalThis)[Symbol.for("uasim")] ??= ${SOURCE}).${method}(${JSON.stringify(argument)})`;
}

/** What `describe` gives. */
export interface Description {
  name: string;
  url: string;
  origin: string;
  source: string;
  visibility?: string;
  named: { kind: string; name?: string; index: number; facts: Record<string, string | number | boolean> }[];
}
