import { expect, it } from "vitest";
import { runScenario } from "../../src/index.ts";

const origin = "https://a.example";
const databases = { d: { stores: { s: { autoIncrement: true, records: [{ value: { n: 1 } }] } } } };
const stored = {
  origin,
  local: { a: "1" },
  caches: { v1: { "/a": {}, "https://b.example/b": {} } },
  databases,
};

function run(storage, ...steps) {
  const routes = { [`${origin}/clear`]: { headers: { "Clear-Site-Data": '"storage"' } } };
  return runScenario({ routes, state: { storage: [storage] }, steps: [{ open: `${origin}/` }, ...steps] });
}

it("an expectation reads each type of storage, and Clear-Site-Data empties each", async () => {
  const filled = {
    storage: origin,
    local: { a: "1" },
    caches: { v1: `${origin}/a https://b.example/b` },
    databases: { d: '{"s":[{"key":1,"value":{"n":1}}]}' },
  };
  const { failures } = await run(stored, { expect: filled }, { fetch: "/clear" }, { expect: filled });
  expect(failures.map(({ step }) => step)).toEqual([4]);
  expect(failures[0].message.match(/found none/g)).toHaveLength(3);
});

it.each([
  [{ caches: { v1: { "data:,": {} } } }, "a cache takes only http and https URLs"],
  [
    { databases: { d: { stores: { s: { records: [{ value: 1 }] } } } } },
    "record 1 of the store s with a DataError",
  ],
  [{ databases: { d: { stores: { s: { keyPath: "a b" } } } } }, "the store s with a SyntaxError"],
])("a starting state that a browser could not have is refused: %j", async (storage, message) => {
  await expect(run({ origin, ...storage })).rejects.toThrow(message);
});
