export function removeItem<Item>(list: Item[], item: Item): void {
  const index = list.lastIndexOf(item);
  if (index < 0) return;
  // `splice` would make a list of what it removed.
  for (let at = index + 1; at < list.length; at++) list[at - 1] = list[at] as Item;
  list.pop();
}

export function isOneOf<Word extends string>(words: readonly Word[], value: unknown): value is Word {
  return (words as readonly unknown[]).includes(value);
}

export function getOrCreate<Key, Value>(
  map: Pick<Map<Key, Value>, "get"> & { set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}
