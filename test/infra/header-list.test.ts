import fc from "fast-check";
import { expect, test } from "vitest";
import { HeaderList } from "../../src/infra/header-list.ts";

const names = ["", "A", "a", "B", "__proto__", "10", "X-Long".padEnd(31, "g"), "X-Longer".padEnd(61, "r")];

const edits = {
  append: (list, name) => (list.append(name, "1"), list),
  set: (list, name) => (list.set(name, "2"), list),
  delete: (list, name) => (list.delete(name.toLowerCase()), list),
  clear: (list) => (list.clear(), list),
  clone: (list) => list.clone(),
  filter: (list, name) => list.filter((header) => header.name !== name),
};

test("a look-up finds just the lines that the list has, whatever was done to it", () => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(edits)), fc.constantFrom(...names));
  fc.assert(
    fc.property(fc.array(edit), (steps) => {
      const list = steps.reduce((before, [how, name]) => edits[how](before, name), new HeaderList());
      for (const key of names.map((name) => name.toLowerCase())) {
        const lines = list.all.filter(({ name }) => name.toLowerCase() === key).map(({ value }) => value);
        expect([list.has(key), list.get(key), list.lines(key)]).toEqual([
          lines.length > 0,
          lines.join(", ") || null,
          lines,
        ]);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
