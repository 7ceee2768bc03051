import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { checkout, spec } from "../support/checkout.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

/** A stand-in for the checkout that the tutorial clones and edits. */
function editedCheckout() {
  const step = " <li><p>If deferredRecord's invoke state is any other, pass it by.\n";
  const text = spec(
    "fetch",
    `<p>To get the <dfn>available deferred-fetch quota</dfn>:\n<ol>\n${step} <li><p>Add up.\n</ol>\n`,
  );
  const folder = checkout({ "fetch.bs": text });
  writeFileSync(join(folder, "fetch.bs"), text.replace(step, ""));
  return folder;
}

/** Each line shown is in the output, in order. An ellipsis stands for anything. */
function patternOf(shown) {
  const pieces = shown.split(/\s*…\s*|\s*\n\s*/).filter(Boolean);
  return new RegExp(
    pieces.map((piece) => piece.replace(/[^\w ]/g, "\\$&").replace(/ +/g, " +")).join("[^]*?"),
  );
}

it("the tutorial's commands print what it shows", async () => {
  const folder = scratch();
  const inFolder = (word) =>
    /^(fetch|proposal\.ts|differences.*|findings|comment)$/.test(word) ? join(folder, word) : word;
  const statuses = [];
  let printed = "";
  renameSync(editedCheckout(), join(folder, "fetch"));
  for (const [, language, code] of readFileSync("docs/tutorial.md", "utf8").matchAll(
    /^```(\w+)\n(.*?)\n```$/gms,
  )) {
    if (code.startsWith("uasim ")) {
      const { status, stdout } = await uasim(...code.split(" ").slice(1).map(inFolder));
      statuses.push(status);
      printed = stdout.replaceAll("\\", "/");
    } else if (language === "diff") {
      const [old, now] = code.split("\n").map((line) => line.slice(1));
      const file = inFolder("proposal.ts");
      writeFileSync(file, readFileSync(file, "utf8").replace(old, now));
    } else if (language === "text") {
      expect(printed).toMatch(patternOf(code));
    }
  }
  expect(statuses).toEqual([1, 0, 1, 0, 1, 1, 1]);
}, 300_000);
