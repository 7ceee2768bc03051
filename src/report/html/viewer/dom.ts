/// <reference lib="dom" />

import { safeText } from "../../../infra/safe-text.ts";
import type { Note } from "../../../log/notes.ts";

export type Child = Node | string | false | null | undefined | readonly Child[];

type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

/** Strings become text nodes, with control and direction characters spelled out. The viewer parses no markup. */
function nodesOf(child: Child): (Node | string)[] {
  if (!child) return [];
  if (typeof child === "string") return [safeText(child)];
  return child instanceof Node ? [child] : child.flatMap(nodesOf);
}

export function fill(parent: Element, ...children: Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const node of nodesOf(children)) fragment.append(node);
  parent.replaceChildren(fragment);
}

/** `spelled` is a tag and its classes, such as `p.note`. A function listens to the event of its name. */
export function h(spelled: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  const [tag = "", ...classes] = spelled.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, safeText(String(value)));
  }
  element.append(...nodesOf(children));
  return element;
}

export function span(classes: string, ...children: Child[]): HTMLElement {
  return h(`span.${classes}`, {}, children);
}

export function button(label: Child, click: () => void, attributes: Attributes = {}): HTMLElement {
  return h("button", { type: "button", click, ...attributes }, label);
}

/** Text whose line breaks matter. */
export function block(text: string): HTMLElement {
  return h(
    "pre",
    {},
    text.split(/\r?\n/).map((line) => h("div", {}, line.replaceAll("\t", "  ") || " ")),
  );
}

export function panel(name: string, title: Child, ...children: Child[]): HTMLElement {
  return h(`section.panel.${name}`, {}, h("h2", {}, title), children);
}

/** A patch may give any text as a link, and only one to the web is made live. */
/** A short name for the document that a link leads to, such as `fetch`, `rfc9111` or `webappsec-csp`. */
function specName({ hostname, pathname }: URL): string {
  if (hostname.endsWith(".spec.whatwg.org")) return hostname.replace(/\..*/, "");
  const repository = hostname.endsWith(".github.io") && pathname.split("/")[1];
  return /rfc\d+(bis)?/.exec(pathname)?.[0] ?? (repository || hostname.replace(/^www\./, ""));
}

function specLink(spec: string): Child {
  const url = URL.canParse(spec) ? new URL(spec) : null;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") return span("faint", spec);
  return h(
    "a.spec",
    { href: url.href, title: url.href, target: "_blank", rel: "noreferrer" },
    `${specName(url)}${url.hash}`,
  );
}

export function note({ text, reason, spec }: Note): Child {
  return [text, reason && [" ", h("code.reason", {}, reason)], spec && [" ", specLink(spec)]];
}

const PAGE = 200;

/** A list that shows a page of its items, and the next when asked. */
export function paged<Item>(
  list: HTMLElement,
  items: readonly Item[],
  draw: (item: Item) => HTMLElement,
  from = 0,
): HTMLElement {
  list.append(...items.slice(from, from + PAGE).map(draw));
  const rest = items.length - from - PAGE;
  if (rest <= 0) return list;
  const showMore = () => {
    paged(list, items, draw, from + PAGE);
    const next = more.nextElementSibling as HTMLElement;
    more.remove();
    next.tabIndex = -1;
    next.focus();
  };
  const more = h("li.more", {}, button(`Show ${Math.min(rest, PAGE)} more of ${rest}`, showMore));
  list.append(more);
  return list;
}
