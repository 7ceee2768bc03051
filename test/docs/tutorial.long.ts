import { spawnSync } from "node:child_process";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { checkout } from "../support/checkout.ts";
import { scratch } from "../support/scratch.ts";
import { fetchStandIn } from "../support/stand-in.ts";

/** Each line shown is in the output, in order. An ellipsis stands for anything. */
function patternOf(shown) {
  const pieces = shown.split(/\s*…\s*|\s*\n\s*/).filter(Boolean);
  return new RegExp(
    pieces.map((piece) => piece.replace(/[^\w ]/g, "\\$&").replace(/ +/g, " +")).join("[^]*?"),
  );
}

// It runs the built command, whose workers start many times as fast as those of the sources.
it("the tutorial's commands print what it shows", () => {
  const folder = scratch();
  const inFolder = (path) => join(folder, path);
  const statuses = [];
  let [printed, added] = ["", ""];
  renameSync(checkout({ "fetch.bs": fetchStandIn() }), inFolder("fetch"));
  for (const [, language, code] of readFileSync("docs/tutorial.md", "utf8").matchAll(
    /^```(\w+)\n(.*?)\n```$/gms,
  )) {
    if (code.startsWith("uasim ")) {
      const args = [resolve("dist/cli/main.js"), ...code.split(" ").slice(1)];
      const { status, stdout } = spawnSync(process.execPath, args, {
        cwd: folder,
        encoding: "utf8",
        env: { ...process.env, NO_COLOR: "1" },
      });
      statuses.push(status);
      printed = stdout.replaceAll("\\", "/");
    } else if (language === "html") {
      added += `\n${code}\n`;
      writeFileSync(inFolder("fetch/fetch.bs"), fetchStandIn(added));
    } else if (language === "ts") {
      const file = inFolder("fetch-review/patch.ts");
      writeFileSync(file, readFileSync(file, "utf8").replace(/\/\/ TODO[^]*?(?=\n *\/\/ end of hole)/, code));
    } else if (language === "text") {
      expect(printed).toMatch(patternOf(code));
    }
  }
  expect(statuses).toEqual([1, 0, 1, 1, 1]);
});
