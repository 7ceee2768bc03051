// Replaces each implemented step of a pinned spec with its own translation, and has `diff` look for a difference.
// After a build, with the checkout at any commit that has the pin in its history:
//   node scripts/prove-translation.js CHECKOUT [--spec fetch] [--only REGEX] [--runs 5000] [--holes] [--keep FOLDER]
// `--only` chooses algorithms by their anchors, and `--holes` lists the steps that were not replaced, with the reasons.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { parse } from "@babel/parser";
import { loadCodeIndex } from "../dist/editing/code-index.js";
import { draftRetranslation } from "../dist/editing/draft/index.js";
import { readPassages } from "../dist/editing/prose/passages.js";
import { pinnedSpecs } from "../dist/editing/specs/pinned.js";
import { mapSteps } from "../dist/editing/specs/step-map.js";
import { childrenOf } from "../dist/editing/translate/syntax-trees.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    spec: { type: "string", default: "fetch" },
    only: { type: "string", default: "" },
    runs: { type: "string", default: "5000" },
    holes: { type: "boolean" },
    keep: { type: "string" },
  },
});
const spec = pinnedSpecs.find(({ shortname }) => shortname === options.spec);
if (positionals.length !== 1 || !spec) throw new Error("Give a checkout, and for --spec a pinned spec's short name");

const folder = resolve(options.keep ?? mkdtempSync(join(tmpdir(), "uasim-")));
const [patchFile, ranFile] = ["translation.ts", "ran.txt"].map((name) => join(folder, name));
const gitShow = ["-C", positionals[0], "show", `${spec.commit}:${spec.file}`];
const passages = readPassages(execFileSync("git", gitShow, { encoding: "utf8", maxBuffer: 2 ** 26 }));
const implemented = mapSteps(spec, passages, (await loadCodeIndex()).marked)
  .filter(({ outline }) => new RegExp(options.only).test(outline.key))
  .flatMap(({ outline: passage, homes }) =>
    passage.steps
      .filter(({ number }) => homes.get(number)?.mark.kind === "implemented")
      .map((step) => ({ passage, step, name: `${passage.key} ${step.number}` })),
  );

/** Why each step that is not replaced is not: its kind of fault, and the reason. */
const faults = new Map();
const sound = () => implemented.filter((one) => !faults.has(one));

async function draftOf(chosen) {
  const steps = new Set(chosen.map(({ step }) => step));
  const draft = await draftRetranslation("translation", spec, passages, (_, step) => steps.has(step));
  const fateOf = ({ step }) => draft.steps.find((one) => one.line === step.line && one.step === step.number);
  return { ...draft, fateOf };
}

/** Drops the holes among an algorithm's steps. One hole can take others with it, so each is then tried again alone. */
async function findHoles(steps) {
  const holesAmong = async (chosen) => {
    const { fateOf } = await draftOf(chosen);
    return chosen.flatMap((one) => (fateOf(one)?.outcome === "translated" ? [] : [[one, fateOf(one)?.reason]]));
  };
  const kept = new Set(steps);
  for (let holes; (holes = await holesAmong([...kept])).length > 0; ) for (const [one] of holes) kept.delete(one);
  for (const one of steps.filter((other) => !kept.has(other))) {
    const holes = await holesAmong([...kept, one]);
    if (holes.length === 0) kept.add(one);
    else faults.set(one, ["hole", (holes.find(([other]) => other === one) ?? holes[0])[1]]);
  }
}

function uasim(...args) {
  const { stdout, stderr, status } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stderr, ...JSON.parse(stdout || "{}") };
}

function typeErrorsOf({ text }) {
  writeFileSync(patchFile, text);
  const { stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], { encoding: "utf8" });
  return [...stdout.matchAll(/\((\d+),\d+\): error (.*)/g)].map(([, line, message]) => ({ line: Number(line), message }));
}

/** A step without which some others do not fail, found by halving. They fail as a whole. */
async function culpritAmong(steps, fails) {
  let [passing, failing] = [0, steps.length];
  while (failing - passing > 1) {
    const middle = (passing + failing) >> 1;
    if (fails(await draftOf(steps.slice(0, middle)))) failing = middle;
    else passing = middle;
  }
  return steps[failing - 1];
}

async function dropIllTyped() {
  for (;;) {
    const draft = await draftOf(sound());
    const errors = typeErrorsOf(draft);
    if (errors.length === 0) return;
    const placed = sound().map((one) => ({ one, lines: draft.fateOf(one)?.lines ?? { first: 0, last: 0 } }));
    const blamed = errors.flatMap(({ line, message }) => {
      const { one } = placed.findLast(({ lines }) => lines.first <= line && line <= lines.last) ?? {};
      return one ? [[one, message]] : [];
    });
    // An error in our own code comes from a step of the same algorithm, which stands near it.
    const [{ line, message }] = errors;
    const [near] = placed.toSorted((a, b) => Math.abs(a.lines.first - line) - Math.abs(b.lines.first - line));
    const suspects = sound().filter(({ passage }) => passage === near.one.passage);
    const fails = (one) => typeErrorsOf(one).length > 0;
    if (blamed.length === 0)
      blamed.push([await culpritAmong(fails(await draftOf(suspects)) ? suspects : sound(), fails), message]);
    for (const [one, reason] of blamed) faults.set(one, ["does not type-check", reason]);
  }
}

/** The patch, with each replaced step noting in a file that it has run. */
function instrumented(draft, steps) {
  const statements = [];
  const visit = (node, parent) => {
    if (/^(?!Block).*Statement$|^VariableDeclaration$/.test(node.type) && !/^(For|Program)/.test(parent?.type) || parent?.body === node && /^For/.test(parent.type))
      statements.push({ node, isInList: /^(BlockStatement|SwitchCase)$/.test(parent.type) });
    for (const child of childrenOf(node)) visit(child, node);
  };
  visit(parse(draft.text, { sourceType: "module", plugins: ["typescript"] }).program);
  const edits = steps.flatMap((one) => {
    const { first, last } = draft.fateOf(one)?.lines ?? {};
    const found = statements.find(({ node }) => first <= node.loc.start.line && node.loc.start.line <= last);
    const note = `noteRun(${implemented.indexOf(one)});`;
    if (!found) return [];
    return found.isInList ? [[found.node.start, note]] : [[found.node.start, `{${note}`], [found.node.end, "}"]];
  });
  const text = edits
    .toSorted(([a], [b]) => b - a)
    .reduce((code, [at, insert]) => code.slice(0, at) + insert + code.slice(at), draft.text);
  return `${text}
import { appendFileSync } from "node:fs";
const noted = new Set();
function noteRun(step) {
  if (!noted.has(step)) appendFileSync(${JSON.stringify(ranFile)}, step + "\\n");
  noted.add(step);
}`;
}

/** Runs `diff`, and gives its report with the steps that ran. */
function diff(text, ...args) {
  writeFileSync(patchFile, text);
  writeFileSync(ranFile, "");
  const report = uasim("diff", ...args, "--head", patchFile);
  const ran = readFileSync(ranFile, "utf8").match(/\d+/g) ?? [];
  return { ...report, ran: new Set(ran.map((index) => implemented[index])) };
}

/** Gives the steps that ran in a search that found nothing. */
async function dropDiffering(...args) {
  for (let round = 0; ; round++) {
    const out = join(folder, `findings-${round}`);
    rmSync(out, { recursive: true, force: true });
    const report = diff(instrumented(await draftOf(sound()), sound()), ...args, "--out", out);
    if (!report.findings) throw new Error(`diff could not run: ${report.stderr}`);
    if (report.findings.length === 0) return report;
    const before = faults.size;
    for (const { file, message } of report.findings) {
      const alone = (text) => diff(text, file, "--out", join(folder, "scratch"));
      const { findings, ran } = alone(instrumented(await draftOf(sound()), sound()));
      if (findings?.length === 0) continue;
      const fails = ({ text }) => alone(text).findings?.length !== 0;
      const suspects = sound().filter((one) => ran.has(one));
      const culprit = await culpritAmong(fails(await draftOf(suspects)) ? suspects : sound(), fails);
      faults.set(culprit, ["differs", `${message} (${file})`]);
      console.error(`${culprit.name} differs: ${message} (${file})`);
    }
    if (faults.size === before) throw new Error(`The findings in ${out} do not show again`);
  }
}

mkdirSync(folder, { recursive: true });
uasim("eject", "corsCheck", "--out", patchFile, "--types", "--force");
for (const passage of new Set(implemented.map((one) => one.passage)))
  await findHoles(implemented.filter((one) => one.passage === passage));
await dropIllTyped();
const searched = options.runs === "0" ? [] : [await dropDiffering("--runs", options.runs, "--jobs", "1"), await dropDiffering("scenarios")];
const replaced = sound();
const ran = replaced.filter((one) => searched.some((report) => report.ran.has(one)));
writeFileSync(patchFile, (await draftOf(replaced)).text);

const count = (kind) => [...faults.values()].filter(([one]) => one === kind).length;
for (const one of implemented) {
  const [kind, reason] = faults.get(one) ?? [];
  if (kind && (options.holes || kind !== "hole")) console.log(`${one.name}\t${kind}\t${reason}`);
}
console.log(`${spec.title}: ${implemented.length} implemented steps
  ${replaced.length} (${((100 * replaced.length) / implemented.length).toFixed(1)}%) replaced by their translations, of which ${ran.length} ran
  ${count("hole")} holes, ${count("does not type-check")} that do not type-check, and ${count("differs")} that differ
  ${searched.reduce((sum, { runs }) => sum + runs, 0)} scenarios in the last searches, with no difference`);
if (!options.keep) rmSync(folder, { recursive: true });
process.exitCode = count("differs") > 0 ? 1 : 0;
