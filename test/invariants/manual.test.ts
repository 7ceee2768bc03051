import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtInInvariants } from "../../src/invariants/index.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const page = readFileSync(new URL("../../docs/invariants.md", import.meta.url), "utf8");

test("the manual lists each built-in invariant as the code has it", () => {
  const rows = builtInInvariants.map(
    ({ id, spec, summary }) => `| ${spec ? `[\`${id}\`](${spec})` : `\`${id}\``} | ${summary} |`,
  );
  const listed = page.slice(0, page.indexOf("## Your own")).match(/^\| \[?`.*/gm);
  expect(new Set(listed)).toEqual(new Set(rows));
});

test("the manual's example catches a second third party", async () => {
  const steps = (last) =>
    `invariants: true\nsteps: [open: https://a.example/, load: https://x.example/, load: ${last}]`;
  const folder = scratch({
    "mine.ts": /```ts\n(.*?)```/s.exec(page)[1],
    "one.yaml": steps("https://x.example/more"),
    "two.yaml": steps("https://y.example/"),
  });
  const run = (file) => uasim("run", join(folder, file), "--invariants", join(folder, "mine.ts"));
  expect((await run("one.yaml")).status).toBe(0);
  expect((await run("two.yaml")).stdout).toContain("talks to https://x.example and https://y.example");
});
