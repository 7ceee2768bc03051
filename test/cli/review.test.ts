import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ReviewFolder } from "../../src/cli/reviewing/folder.ts";
import { loadCodeIndex } from "../../src/editing/code-index.ts";
import { loadModelIndex } from "../../src/editing/translate/model-index.ts";
import { checkout, spec } from "../support/checkout.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

// Reading the model's sources takes seconds, which no one test should be charged with.
await Promise.all([loadCodeIndex(), loadModelIndex()]);

const tea = (step, name = "brew") =>
  spec(
    "tea",
    `<div algorithm>\n<p>To <dfn>${name}</dfn> given <var>pot</var>:\n<ol>\n<li><p>Warm <var>pot</var>.\n${step}\n</ol>\n</div>\n`,
  );

async function review(after, ...flags) {
  const [folder, out] = [checkout({ "tea.bs": tea("") }), scratch()];
  writeFileSync(join(folder, "tea.bs"), after);
  return { folder, out, ...(await uasim("review", folder, "--out", out, ...flags)) };
}

const json = async (after) => {
  const { status, stdout } = await review(after, "--json");
  return { status, ...JSON.parse(stdout) };
};

describe("a review of a spec that the model does not follow", () => {
  it("is incomplete, and never finds no difference", async () => {
    const result = await json(tea("<li><p>Pour."));
    expect(result).toMatchObject({ status: 3, ok: false, verdict: "incomplete", holes: [], findings: [] });
    expect(result.passages).toMatchObject([{ name: "brew", outcome: "not modelled" }]);
    expect(existsSync(result.patch)).toBe(true);
  });

  it("has the new problems in the prose", async () => {
    expect(await json(tea("<li><p>Return <var>cup</var>."))).toMatchObject({
      status: 1,
      problems: [{ file: "tea.bs", rule: "undefined-variable" }],
    });
  });

  it("passes a change to a note as editorial", async () => {
    expect(await json(tea("<p class=note>Gently."))).toMatchObject({ status: 0, verdict: "editorial" });
  });

  it("says how to review the last commit if nothing changed", async () => {
    const { status, stdout } = await review(tea(""));
    expect(status).toBe(0);
    expect(stdout).toMatch(/Nothing to review.*--from HEAD~1/);
  });

  it("changes nothing in the checkout, and prints the same again", async () => {
    const { folder, out, stdout } = await review(tea("<li><p>Pour."));
    expect(String(execFileSync("git", ["-C", folder, "status", "--short", "--ignored"]))).toBe(" M tea.bs\n");
    expect((await uasim("review", folder, "--out", out)).stdout).toBe(stdout);
  });
});

describe("the comment", () => {
  it("mentions nobody, and has none of the spec's links or markup", async () => {
    const name = "@octocat #1 https://a.example/ &lt;img src=x> *a*";
    const { stdout } = await review(tea("<li><p>Pour.", name), "--format", "markdown");
    expect(stdout).toContain("octocat");
    expect(stdout).not.toMatch(/@ ?octocat|#1|https:\/\/|(?<!\\)<|(?<![\\*])\*a/);
  });

  it("fits GitHub's limit, and says what it leaves out", async () => {
    const more = Array.from(
      { length: 250 },
      (_, n) => `<p>A <dfn>leaf ${n} ${"long ".repeat(60)}</dfn> is green.\n`,
    );
    const { stdout } = await review(tea("") + more.join(""), "--format", "markdown");
    expect(stdout.length).toBeLessThan(65_536);
    expect(stdout).toMatch(/And \d+ more, which `--json` lists/);
  });
});

describe("the folder", () => {
  it("keeps a copy of a patch file that no review wrote, and says so", async () => {
    const out = scratch({ "patch.ts": "// Mine\n" });
    const { stdout } = await uasim("review", checkout({ "tea.bs": tea("") }), "--out", out);
    expect(readFileSync(join(out, "patch-edited.ts"), "utf8")).toBe("// Mine\n");
    expect(stdout).toContain("patch-edited.ts");
  });

  it("loses the last review's findings, but not one that was edited or added", () => {
    const out = scratch({ "faults/a.yaml": "a", "faults/b.yaml": "b", "faults/c.yaml": "c" });
    const files = ["a", "b", "c"].map((name) => join(out, "faults", `${name}.yaml`));
    new ReviewFolder(out).noteFindings(files.slice(0, 2));
    writeFileSync(files[1], "edited");
    new ReviewFolder(out).clearFindings();
    expect(files.map((file) => existsSync(file))).toEqual([false, true, true]);
  });
});
