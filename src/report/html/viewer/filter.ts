import { h } from "./dom.ts";

/** The items that have every word of the filter somewhere in their own words. */
export function matching<Item>(
  items: readonly Item[],
  filter: string,
  wordsOf: (item: Item) => (string | false | undefined)[],
): readonly Item[] {
  const wanted = filter.toLowerCase().split(/\s+/).filter(Boolean);
  if (wanted.length === 0) return items;
  return items.filter((item) => {
    const text = wordsOf(item).filter(Boolean).join(" ").toLowerCase();
    return wanted.every((word) => text.includes(word));
  });
}

interface FilterOptions {
  label: string;
  placeholder: string;
  value?: string;
  change: (filter: string) => void;
  /** For Enter and the down arrow. */
  goToResults: () => void;
}

export function filterBox({ label, placeholder, value, change, goToResults }: FilterOptions): HTMLElement {
  const box = h("input", {
    type: "search",
    placeholder,
    value,
    "aria-label": label,
    "aria-keyshortcuts": "/",
    input: () => change(box.value),
  }) as HTMLInputElement;
  box.addEventListener("keydown", (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    goToResults();
  });
  return box;
}
