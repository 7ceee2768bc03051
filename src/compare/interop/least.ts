/**
 * A few of the items that suffice, none of which is spare, in their order. All of them together must suffice. It takes
 * about log2(items) trials for each one that it finds.
 */
export function leastThatSuffice<Item>(items: readonly Item[], suffice: (some: Item[]) => boolean): Item[] {
  const needed: Item[] = [];
  for (let open = items.length; open > 0 && !suffice(needed); ) {
    let tooFew = 0;
    while (open - tooFew > 1) {
      const middle = (open + tooFew) >> 1;
      if (suffice([...items.slice(0, middle), ...needed])) open = middle;
      else tooFew = middle;
    }
    needed.unshift(items[--open] as Item);
  }
  return needed;
}
