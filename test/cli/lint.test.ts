import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { specWith } from "../editing/lint/made-up.ts";
import { checkout } from "../support/checkout.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const good = specWith("1. Return |parcel|.");
const bad = specWith("1. If |parcel| is null, then\n   return <var>parcle</var>.");
const line = bad.split("\n").findIndex((text) => text.includes("parcle")) + 1;

async function problems(...args) {
  return JSON.parse((await uasim("lint", "--json", ...args)).stdout).problems;
}

describe("uasim lint", () => {
  it("shows the line with a caret, and fails", async () => {
    const file = join(scratch({ "post.bs": bad }), "post.bs");
    const { status, stdout } = await uasim("lint", file);
    expect(status).toBe(1);
    expect(stdout.split("\n")).toEqual([
      `${file}:${line}:16: undefined-variable: "parcle" is not defined; did you mean "parcel"?`,
      `  ${line} |    return <var>parcle</var>.`,
      "     |                ^^^^^^",
      "  in send, step 1",
      "",
      "1 problem in 1 file.",
      "",
    ]);
  });

  it("prints what the manual shows", async () => {
    const [, source, shown] =
      /```html\n(.*?)```.*?\$ uasim lint post.bs\n(.*?)```/s.exec(readFileSync("docs/lint.md", "utf8")) ?? [];
    const file = join(scratch({ "post.bs": source }), "post.bs");
    expect((await uasim("lint", file)).stdout.replaceAll(file, "post.bs")).toBe(shown);
  });

  it("passes a spec with no problems", async () => {
    expect(await uasim("lint", scratch({ "post.bs": good }))).toMatchObject({
      status: 0,
      stdout: "No problems in 1 file.\n",
    });
  });

  it("takes each source of a folder once, but for frozen copies", async () => {
    const folder = scratch({
      "a/index.src.html": bad,
      "b.bs": bad,
      "c.html": bad,
      "review-drafts/old.bs": bad,
    });
    expect(await problems(folder, join(folder, "b.bs"))).toMatchObject([
      {
        file: join(folder, "a/index.src.html"),
        line,
        rule: "undefined-variable",
        message: expect.any(String),
      },
      { file: join(folder, "b.bs") },
    ]);
  });

  it.each([
    ["CRLF", bad.replaceAll("\n", "\r\n")],
    ["no-break spaces", bad.replaceAll("1. ", "1.\u00a0")],
    ["a byte-order mark", `\uFEFF${bad}`],
    ["UTF-16", Buffer.from(`\uFEFF${bad}`, "utf16le")],
  ])("reads a file with %s", async (_, content) => {
    expect(await problems(scratch({ "post.bs": content }))).toMatchObject([{ line, column: 16, step: "1" }]);
  });

  it("gives only new problems with --from, and all those of a new file", async () => {
    const folder = checkout({ "post.bs": bad });
    writeFileSync(join(folder, "post.bs"), `\n\n${bad}`);
    expect(await uasim("lint", folder, "--from", "main")).toMatchObject({
      status: 0,
      stdout: "No new problems in 1 file.\n",
    });
    writeFileSync(join(folder, "new.bs"), bad);
    expect(await problems(folder, "--from", "main")).toMatchObject([{ file: join(folder, "new.bs") }]);
  });

  it.each([
    ["there is no such file", () => [join(scratch(), "gone.bs")]],
    ["there is no .bs or .src.html file", () => [scratch({ "a.txt": "" })]],
    ["not UTF-8 or UTF-16", () => [scratch({ "a.bs": Buffer.from("caf\xe9 au lait", "latin1") })]],
    ["nested too deeply", () => [scratch({ "a.bs": "<span>".repeat(20000) })]],
    ["has no commit", () => [checkout({ "a.bs": good }), "--from", "nowhere"]],
    ["git cannot read", () => [scratch({ "a.bs": good }), "--from", "main"]],
  ])("refuses bad input: %s", async (message, args) => {
    expect(await uasim("lint", ...args())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it("imports nothing of the model", async () => {
    const { metafile } = await build({
      entryPoints: ["src/cli/lint.ts"],
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      packages: "external",
    });
    const files = Object.keys(metafile.inputs);
    expect(files).toContain("src/editing/lint/variables.ts");
    expect(
      files.filter((file) => /^src\/(model|agent|fetch|navigables|speculation|storage)/.test(file)),
    ).toEqual([]);
  });
});
