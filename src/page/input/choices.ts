import { quote } from "../../scenario/bad-input.ts";
import { suggest } from "../../scenario/suggest.ts";
import { type Option, optionsOf, selectOptions } from "../jsdom/controls.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { fireInputAndChange } from "./text-fields.ts";

export function isChoosable(option: DomElement): boolean {
  return option.closest("option[disabled], option[hidden], optgroup[disabled]") === null;
}

/** Picks a `<select>`'s options by value, or else by label. Text is why a user could not. */
export function choose(list: DomElement, values: readonly string[]): string | undefined {
  if (!isHTML(list, "select")) return 'is not a <select>; for a list that a script draws, "click" its parts';
  if (values.length !== 1 && !list.hasAttribute("multiple")) return "takes exactly one option";
  const options = optionsOf(list);
  const chosen: Option[] = [];
  for (const wanted of values) {
    const option =
      options.find(({ value }) => value === wanted) ?? options.find(({ label }) => label === wanted);
    if (!option)
      return `has no option ${quote(wanted)}${suggest(
        wanted,
        options.map(({ value }) => value),
      )}`;
    if (!isChoosable(option)) return `has the option ${quote(wanted)} disabled or hidden`;
    chosen.push(option);
  }
  list.focus();
  if (options.every((option) => option.selected === chosen.includes(option))) return undefined;
  selectOptions(list, chosen);
  fireInputAndChange(list);
  return undefined;
}
