import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FindingFiles } from "../../src/cli/campaign/finding-files.ts";
import { scratch } from "../support/scratch.ts";

const hit = (url, id = "a") => ({ id, message: "", scenario: { steps: [{ verb: "open", url }] } });
const [large, small] = [hit("https://large.example/"), hit("https://small.example/")];

describe("the folder of findings", () => {
  it("has one file for a finding that gets smaller, however often the campaign is run", () => {
    const folder = scratch();
    for (let run = 0; run < 2; run++) {
      const files = new FindingFiles(folder);
      files.write(large);
      expect(readFileSync(files.write(small), "utf8")).toContain("small.example");
      expect(readdirSync(folder)).toEqual(["a.yaml"]);
    }
  });

  it("keeps a finding that the user has edited in the meantime", () => {
    const files = new FindingFiles(scratch());
    const first = files.write(large);
    writeFileSync(first, "mine");
    expect(files.write(small)).toBe(join(files.folder, "a-2.yaml"));
    expect(readFileSync(first, "utf8")).toBe("mine");
  });

  it("keeps the file of another campaign that has found the same", () => {
    const folder = scratch();
    const [ours, theirs] = [new FindingFiles(folder), new FindingFiles(folder)];
    const shared = theirs.write(large);
    ours.write(large);
    expect(ours.write(small)).not.toBe(shared);
    expect(readFileSync(shared, "utf8")).toContain("large.example");
  });

  it("keeps any id inside the folder", () => {
    const files = new FindingFiles(scratch());
    expect(files.write(hit("https://a.example/", "../../x y"))).toBe(join(files.folder, "x-y.yaml"));
  });
});
