import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { vi } from "vitest";
import { loadCodeIndex } from "../../../src/editing/code-index.ts";
import { draftPatch } from "../../../src/editing/draft/index.ts";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { pinnedSpecs } from "../../../src/editing/specs/pinned.ts";
import { loadModelIndex } from "../../../src/editing/translate/model-index.ts";

const pin = vi.hoisted(() => ({ passages: [], outline: [] }));

// The pin is a made-up spec, whose algorithms have the real ones' anchors and step numbers.
vi.mock("../../../src/editing/specs/pinned.ts", async (original) => {
  const real = await original();
  pin.outline = real.readOutline(real.pinnedSpecs[0]);
  return { ...real, readOutline: () => pin.passages };
});

// Reading the model's sources takes seconds, which no one test should be charged with.
await loadCodeIndex();
await loadModelIndex();

export const bytes = (text) => `\`<code>${text}</code>\``;
export const list = (...steps) => `\n<ol>\n${steps.map((step) => `<li><p>${step}\n`).join("")}</ol>\n`;
export const keepalive = "|request|'s [=request/keepalive=] is true";
export const stamp = `[=header list/Append=] (${bytes("X-Stamp")}, ${bytes("1")}) to |request|'s [=request/header list=].`;

/**
 * An algorithm with the steps of a real one. Each says nothing, unless `words` has its number. An entry of `edits` gives
 * the steps that stand in place of one, from its text.
 */
export function algorithm(key, given, words = {}, edits = {}) {
  const numbers = pin.outline.find((one) => one.key === key).steps.map(({ number }) => number);
  const stepsUnder = (parent) =>
    numbers
      .filter((number) => number.replace(/\.?\d+$/, "") === parent)
      .flatMap((number) => {
        const substeps = stepsUnder(number);
        const own =
          words[number] ?? `Return to w${number.replaceAll(".", "x")}${substeps.length > 0 ? ":" : "."}`;
        const text = own + (substeps.length > 0 ? list(...substeps) : "");
        return edits[number]?.(text) ?? text;
      });
  return `<div algorithm><p>To <dfn id=${key}>${key}</dfn>, given ${given}:${list(...stepsUnder(""))}</div>\n\n`;
}

export function draft(before, after, { previous, pinned = before } = {}) {
  pin.passages = readPassages(pinned);
  const sources = [{ spec: pinnedSpecs[0], file: "made-up.bs", before, after }];
  return draftPatch({ id: "draft", sources, previous });
}

/** Drafts some edits to one algorithm. */
export function editor(key, given, words) {
  const text = (edits) => algorithm(key, given, words, edits);
  return Object.assign((edits, options = {}) => draft(text(), text(edits) + (options.more ?? ""), options), {
    text,
  });
}

export const outcomes = ({ steps }) => steps.map(({ step, how, outcome }) => `${step} ${how}: ${outcome}`);

export const linesOf = ({ text }, { first, last }) =>
  text
    .split("\n")
    .slice(first - 1, last)
    .join("\n");

export function saved({ text }) {
  const file = join(mkdtempSync(join(tmpdir(), "uasim-draft-")), "draft.ts");
  writeFileSync(file, text);
  return file;
}

export const redirect = editor("concept-http-redirect-fetch", "|fetchParams| and |response|", {
  1: "Let |request| be |fetchParams|'s [=fetch params/request=].",
  2: "Let |internalResponse| be whatever is inside.",
  3: "Let |locationURL| be wherever it leads.",
  7: "If the walk has had 20 turns, then return a [=network error=].",
  9: "If the way is barred, then return a [=network error=].",
  12: "If the walk is of another kind, then:",
  15: "Let |timingInfo| be the diary.",
});

export const mainFetch = editor("concept-main-fetch", "|fetchParams| and |recursive|", {
  1: "Let |request| be |fetchParams|'s [=fetch params/request=].",
  2: "Let |response| be null.",
  23: "If there is a seal to check, then:",
  24: "Otherwise, run [=fetch response handover=] given |fetchParams| and |response|.",
});
