import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Models } from "../../../src/check/diff/models.ts";
import { loadCodeIndex } from "../../../src/editing/code-index.ts";
import { PatchLoader } from "../../../src/runner/patches/loader.ts";
import { ejected, patchFile } from "../../support/patches.ts";
import { scratch } from "../../support/scratch.ts";
import { uasim } from "../../support/uasim.ts";

async function editsOf(file) {
  const { edits } = new Models([], await new PatchLoader().loadAll([file]), await loadCodeIndex());
  return edits.all.map(({ shown: { step, branch, code, isRemoved } }) =>
    [step, isRemoved ? "removed" : branch, code].filter(Boolean).join(" "),
  );
}

describe("what counts as edited", () => {
  it("is nothing in a copy with other layout and comments", async () => {
    const edits = [
      ["if (credentials ===", "// Why.\n  if (\n credentials ==="],
      ['"true")', "'true')"],
    ];
    expect(await editsOf(await ejected(["corsCheck"], ...edits))).toEqual([]);
  });

  it("is nothing in a function whose unused parameter has lost its underscore", async () => {
    expect(await editsOf(await ejected(["extractBody"], ["_ua: Agent", "ua: Agent"]))).toEqual([]);
  });

  it("is a changed statement, with the conditions that are new in it", async () => {
    const head = await ejected(
      ["corsCheck"],
      ['credentials === "true"', 'credentials === "true" || !origin'],
    );
    expect(await editsOf(head)).toEqual([
      '7 if (credentials === "true" || !origin) return null;',
      '7 true credentials === "true" || !origin',
      '7 false credentials === "true" || !origin',
      "7 true !origin",
      "7 false !origin",
    ]);
  });

  it("is the place of a deleted statement", async () => {
    const head = await ejected(["corsCheck"], [/ {2}if \(credentials === .*\n/, ""]);
    expect(await editsOf(head)).toEqual(['7 removed if (credentials === "true") return null;']);
  });

  it("is a statement that has lost its else", async () => {
    const head = await ejected(["mainFetch"], ["else ua.fetchResponseHandover", "ua.fetchResponseHandover"]);
    expect(await editsOf(head)).toEqual(["24 ua.fetchResponseHandover(fetchParams, response);"]);
  });

  it("is not the code of a part that stands in place of its call", async () => {
    const part = readFileSync(await ejected(["blockResponse"]), "utf8");
    const [body] = /(?<=\| null \{\n)[^]*?(?=\n\})/.exec(part);
    const head = await ejected(
      ["mainFetch"],
      ["ua.blockResponse(request, response);", `(() => {\n${body}\n})();`],
    );
    expect((await editsOf(head)).filter((edit) => /\b(true|false) /.test(edit))).toEqual([]);
  });

  it("is a statement that reads an edited list", async () => {
    const edits = await editsOf(await ejected(["blockBadPort"], ["10080,", "10080, 9123,"]));
    expect(edits).toContainEqual(expect.stringMatching(/true .*badPorts/));
  });

  it("is all of a hand-written patch but its invariants and what runs as it loads", async () => {
    const head = patchFile(`constants: Object.fromEntries([1].map((n) => ["redirectLimit", n])),
      invariants: [{ id: "a", summary: "", settled() { return; } }],
      algorithms: (base) => ({ corsCheck(...args) { return base.corsCheck(...args); } })`);
    expect(await editsOf(head)).toEqual(["return base.corsCheck(...args);"]);
  });
});

describe("edited code that never ran", () => {
  const head = () =>
    ejected(
      ["corsCheck"],
      ["  // 4\n", '  // 4\n  if (request.method === "PUT") {\n    request.priority = "low"; // 4.1\n  }\n'],
    );

  async function diffOn(methods, flags = () => []) {
    const steps = methods.map((method) => `{ fetch: https://b.example/, method: ${method} }`);
    const headers = "Access-Control-Allow-Origin: https://a.example, Access-Control-Allow-Methods: PUT";
    const folder = scratch({
      "a.yaml": `routes: { https://b.example/: { headers: { ${headers} } } }\nsteps: [open: https://a.example/, ${steps}]`,
    });
    const args = [join(folder, "a.yaml"), "--head", await head(), "--out", folder, ...flags(folder)];
    return { folder, ...(await uasim("diff", ...args)) };
  }

  it("makes the verdict incomplete, and is given by file, line and step", async () => {
    const { status, stdout } = await diffOn(["GET"], () => ["--json"]);
    const { ok, verdict, neverRan } = JSON.parse(stdout);
    expect([status, ok, verdict]).toEqual([3, false, "incomplete"]);
    expect(neverRan).toMatchObject([
      { step: "4", branch: "true", code: 'request.method === "PUT"', name: "corsCheck" },
      { step: "4.1", branch: null },
    ]);
    const { file, line, code } = neverRan[1];
    expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain(code);
  });

  it("is in the terminal, JUnit and the HTML report, none of which says that there is no difference", async () => {
    const { folder, stdout } = await diffOn(["GET"], (at) => [
      "--junit",
      join(at, "j.xml"),
      "--report",
      join(at, "r.html"),
    ]);
    const [junit, html] = ["j.xml", "r.html"].map((name) => readFileSync(join(folder, name), "utf8"));
    expect(stdout).toMatch(/mine\.ts:\d+ \(corsCheck, step 4\.1\) never ran[^]*\nIncomplete/);
    expect(junit).toMatch(/errors="1"[^]*<error message="[^"]*step 4\) never true/);
    expect(html).toContain("Incomplete");
    expect(stdout + junit).not.toMatch(/no difference/i);
  });

  it("is in a comment for a pull request", async () => {
    const { stdout } = await diffOn(["GET"], () => ["--format", "markdown"]);
    expect(stdout).toMatch(/\nIncomplete[^]*\n- .*step 4\.1\) never ran/);
  });

  it("is none once each branch has been taken", async () => {
    expect(await diffOn(["GET", "PUT"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No difference"),
    });
  });
});
