import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

const scenario =
  "invariants: true\nsteps:\n  - open: https://a.example/\n  - sendBeacon: https://log.example/\n";
const noPosts = `defineInvariant({
  id: "no-posts",
  summary: "Nothing is posted.",
  on: { "request-sent"({ request }, check) { if (request.method === "POST") check.fail("a POST left"); } },
})`;

async function runWith(exported, flag = "--invariants") {
  const source = `import { defineInvariant, definePatch } from "uasim";\nexport default ${exported};\n`;
  const folder = scratch({ "a.yaml": scenario, "mine.ts": source });
  const { status, stdout, stderr } = await uasim(
    "run",
    join(folder, "a.yaml"),
    flag,
    join(folder, "mine.ts"),
  );
  return { status, text: stdout + stderr };
}

test.each([
  ["one invariant", noPosts, "--invariants"],
  ["a list of invariants", `[${noPosts}]`, "--invariants"],
  ["a patch with invariants", `definePatch({ id: "p", summary: "", invariants: [${noPosts}] })`, "--spec"],
])("a file that exports %s is checked", async (_, exported, flag) => {
  const { status, text } = await runWith(exported, flag);
  expect(text).toContain("the invariant no-posts is broken");
  expect(text).toContain("a POST left");
  expect(status).toBe(1);
});

test.each([
  [
    noPosts.replace("request-sent", "request-send"),
    'unknown event, "request-send"; did you mean "request-sent"?',
  ],
  [noPosts.replace("summary", "sumary"), 'unknown key, "sumary"; did you mean "summary"?'],
  ['{ id: "a", on: { step: 1 } }', 'needs a function for "step"'],
  ['{ id: "a", on: null }', 'needs its "on" to be of type object'],
  ['{ id: "a", on: {} }', "checks nothing"],
  ['{ id: "a", async settled(check) { await 0; check.fail("late"); } }', 'makes "settled" async'],
  ['{ id: "a", on: { *step(_, check) { check.fail("never"); } } }', 'makes "step" async or a generator'],
  ['{ id: "a", settled: (check) => Promise.resolve().then(() => check.fail("late")) }', "at once"],
  ["[null]", "each invariant must be"],
  [noPosts.replace("request.method", "request.no.method"), "mine.ts:5"],
])("a slip in an invariant is bad input (%#)", async (exported, message) => {
  const { status, text } = await runWith(exported);
  expect(text).toContain(message);
  expect(status).toBe(2);
});
