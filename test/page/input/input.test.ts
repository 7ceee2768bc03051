import { expect, it } from "vitest";
import { runScenario } from "../../../src/index.ts";
import { cases } from "./cases.ts";

// The long tests run them all.
it.each(cases.slice(0, 8))("%s", async (_, scenario) =>
  expect((await runScenario(scenario)).failures).toEqual([]),
);

it.each([
  ["Entr", 'did you mean "Enter"?'],
  ["Ctrl+a", '"Ctrl" is not a modifier'],
  ["hello world", '"fill" enters text'],
])("the key %s is bad input", (key, message) =>
  expect(runScenario({ steps: [{ key }] })).rejects.toThrow(message),
);

it("warns of a key whose effect is not modelled", async () => {
  const { warnings } = await runScenario({
    routes: { "https://a.example/": { body: "<input>" } },
    steps: [{ open: "https://a.example/" }, { key: "input", value: "Control+v" }],
  });
  expect(warnings).toMatchObject([{ reason: "not-modelled", text: expect.stringContaining("Control+v") }]);
});

it.each([
  [
    { status: 404, body: "<p>" },
    'the server answered 404 for it; a single-page app\'s folder needs a "fallback"',
  ],
  [{ body: "<script>start()</script>" }, "a script threw Uncaught ReferenceError: start is not defined"],
  [{ body: "<script>setTimeout(() => {}, 300)</script>" }, "is due in 300 ms"],
])("says why an element may be missing (%#)", async (page, note) => {
  const steps = [{ open: "https://a.example/" }, { click: "#buy" }];
  const { failures } = await runScenario({ routes: { "https://a.example/": page }, steps });
  expect(failures[0].message).toContain(note);
});
