import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { formatAnnotations } from "../../src/report/annotations.ts";
import { differsInChromium, failedCase, hostileCase } from "./sample-cases.ts";

describe("GitHub annotations", () => {
  it("point at the failing value, with the reason", () => {
    expect(formatAnnotations([failedCase], ".")).toEqual([
      "::error file=tests/beacon.yaml,line=7,col=3,endColumn=8,title=A beacon arrives::step 3: count: expected 1, but found 0%0Athe browser is offline [offline]%0A  https://fetch.spec.whatwg.org/#x",
    ]);
  });

  it("tell once what fails alike in several rounds or outcomes", () => {
    expect(formatAnnotations([failedCase, { ...failedCase, name: "outcome 2" }], ".")).toHaveLength(1);
  });

  it("warn on the line at which a browser would fail", () => {
    expect(formatAnnotations([differsInChromium], ".")).toEqual([
      expect.stringMatching(
        /^::warning file=tests\/beacon.yaml,line=7,.*::would fail in chromium, at step 3%0Acount/,
      ),
    ]);
  });

  it("name files from the workspace, wherever the command runs", () => {
    expect(formatAnnotations([failedCase], resolve("tests"))[0]).toContain("file=beacon.yaml,");
  });

  it("name no file for what has none", () => {
    const item = {
      name: "diff",
      file: "",
      verdict: "passed",
      problems: [],
      warnings: [{ message: "100% idle" }],
    };
    expect(formatAnnotations([item], ".")).toEqual(["::warning title=diff::100%25 idle"]);
  });

  it("let no text start a command or a property of its own", () => {
    const [error, warning] = formatAnnotations([hostileCase], ".");
    expect(error).toMatch(/^::error file=[^:,]+,line=1,col=1,endColumn=2,title=[^:,]+::[^\0-\x1f]+$/);
    expect(warning).toMatch(/^::warning file=[^:,]+,title=[^:,]+::[^\0-\x1f]+%250A[^\0-\x1f]+$/);
  });
});
