// What stands around every view: the bar above, the keys below, and the keys' handling.
import type { Report } from "../data.ts";
import { button, type Child, h, span } from "./dom.ts";
import { inOrder } from "./overview.ts";

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/** It goes through the cases in the overview's order, so that the next after a failure is the next failure. */
function navigation(cases: Report["cases"], shown: number): Child {
  const order = inOrder(cases).map(([index]) => index);
  const [count, index] = [order.length, order.indexOf(shown)];
  const link = (to: number, label: string, sign: string, key: string) =>
    h(
      "a",
      { href: `#case=${(order.at(to % count) ?? 0) + 1}`, "aria-label": label, "aria-keyshortcuts": key },
      sign,
    );
  return h(
    "nav.segments",
    {},
    h("a", { href: "#", "aria-keyshortcuts": "o" }, "Overview"),
    link(index - 1, "Previous", "‹", "p"),
    span("level", `${index + 1} of ${count}`),
    link(index + 1, "Next", "›", "n"),
  );
}

export function topBar({ title, summary, cases }: Report, index: number | undefined): HTMLElement {
  return h(
    "header",
    {},
    h("strong", {}, title),
    span("summary", index !== undefined && summary),
    index !== undefined && cases.length > 1 && navigation(cases, index),
    button("◐", switchTheme, { "aria-label": "Switch between light and dark", title: "Light or dark" }),
  );
}

export function keyHelp({ cases }: Report): HTMLElement {
  const keys = [
    ["[ ]", "step"],
    ["↑ ↓", "move in a list"],
    ["Enter", "go to a request's step"],
    ["/", "filter"],
    ["e t", "event order or time"],
    ["+ -", "zoom"],
    ...(cases.length > 1
      ? [
          ["p n", "previous, next"],
          ["o", "overview"],
        ]
      : []),
  ];
  return h(
    "footer",
    {},
    keys.map(([names = "", meaning]) =>
      span(
        "",
        names.split(" ").map((name) => h("kbd", {}, name)),
        meaning,
      ),
    ),
  );
}

/** A key works the control that declares it. */
export function pressShortcut(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement;
  // Many keyboards reach brackets through AltGr or Option, so only Control alone and Meta are left to the browser.
  if (
    isTyping ||
    event.metaKey ||
    (event.ctrlKey && !event.altKey) ||
    (event.altKey && /^[a-z]$/.test(event.key))
  )
    return;
  const key = event.key === "+" ? "Plus" : event.key;
  const control = [...document.querySelectorAll<HTMLElement>("[aria-keyshortcuts]")].find((element) =>
    element.getAttribute("aria-keyshortcuts")?.split(" ").includes(key),
  );
  if (!control) return;
  event.preventDefault();
  if (control instanceof HTMLInputElement) control.focus();
  else control.click();
}
