// Replaces each implemented step of a pinned spec with its own translation, and has `diff` look for a difference.
// After a build, with the checkout at any commit that has the pin in its history:
//   node scripts/prove-translation.js CHECKOUT [--spec fetch] [--only REGEX] [--runs 5000] [--holes] [--keep FOLDER]
//     [--seed 1] [--jobs 1] [--scenarios PATH]...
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
    seed: { type: "string", default: "1" },
    jobs: { type: "string", default: "1" },
    holes: { type: "boolean" },
    keep: { type: "string" },
    scenarios: { type: "string", multiple: true, default: ["scenarios"] },
  },
});
const spec = pinnedSpecs.find(({ shortname }) => shortname === options.spec);
if (positionals.length !== 1 || !spec)
  throw new Error("Give a checkout, and for --spec a pinned spec's short name");

const folder = resolve(options.keep ?? mkdtempSync(join(tmpdir(), "uasim-")));
const ranFile = join(folder, "ran.txt");
const gitShow = ["-C", positionals[0], "show", `${spec.commit}:${spec.file}`];
const passages = readPassages(execFileSync("git", gitShow, { encoding: "utf8", maxBuffer: 2 ** 26 }));
const implemented = mapSteps(spec, passages, (await loadCodeIndex()).marked)
  .filter(({ outline }) => new RegExp(options.only).test(outline.key))
  .flatMap(({ outline: passage, homes }) =>
    passage.steps
      .filter(({ number }) => homes.get(number)?.mark.kind === "implemented")
      .map((step) => ({ passage, step, name: `${passage.key} ${step.number}` })),
  );

/** The steps that are not replaced, each with its kind of fault. */
const faults = new Map();
/** What keeps the searches from proving anything. */
const unsettled = [];

function drop(one, kind, reason) {
  faults.set(one, kind);
  if (options.holes || kind !== "hole") console.log(`${one.name}\t${kind}\t${reason}`);
}

/** A patch in which some steps of one algorithm are replaced. */
async function draftOf(chosen) {
  const [{ passage, step: first }] = chosen;
  const id = `${passage.key} ${first.number}`.replace(/\W+/g, "-");
  const draft = await draftRetranslation(id, spec, passages, (_, step) =>
    chosen.some((one) => one.step === step),
  );
  const fateOf = ({ step }) => draft.steps.find((one) => one.step === step.number);
  const isWhole = chosen.every((one) => /^(translated|needs no code)$/.test(fateOf(one)?.outcome));
  return { text: draft.text, id, chosen, fateOf, isWhole };
}

/** As few patches as will hold some steps of one algorithm. */
async function packed(chosen) {
  const draft = await draftOf(chosen);
  if (draft.isWhole) return [draft];
  const half = Math.ceil(chosen.length / 2);
  return [...(await packed(chosen.slice(0, half))), ...(await packed(chosen.slice(half)))];
}

const heightOf = ({ substeps }) => Math.max(0, ...substeps.map((step) => heightOf(step) + 1));

/**
 * The patches for each search, which has at most one for an algorithm. A step is never in the same patch as its substeps,
 * so that it is drafted as it is when it alone is reworded.
 */
async function roundsOf(steps) {
  const rounds = [];
  for (const passage of new Set(steps.map((one) => one.passage))) {
    const own = steps.filter((one) => one.passage === passage);
    const drafts = [];
    for (const height of [...new Set(own.map(({ step }) => heightOf(step)))].sort((a, b) => a - b))
      drafts.push(...(await packed(own.filter(({ step }) => heightOf(step) === height))));
    for (const [index, draft] of drafts.entries()) (rounds[index] ??= []).push(draft);
  }
  return rounds;
}

function uasim(...args) {
  const { stdout, stderr, status } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stderr, ...JSON.parse(stdout || "{}") };
}

/** Drafts each step on its own, and drops those that are holes or do not type-check. */
async function dropUndrafted() {
  const typed = join(folder, "typed");
  rmSync(typed, { recursive: true, force: true });
  mkdirSync(typed);
  const drafts = new Map();
  for (const one of implemented) {
    const draft = await draftOf([one]);
    if (draft.isWhole) {
      drafts.set(draft.id, draft);
      writeFileSync(join(typed, `${draft.id}.ts`), draft.text);
    } else drop(one, "hole", draft.fateOf(one)?.reason ?? "");
  }
  writeFileSync(
    join(typed, "tsconfig.json"),
    JSON.stringify({ extends: "../tsconfig.json", include: ["*.ts"] }),
  );
  const { stdout, status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", typed], {
    encoding: "utf8",
  });
  const errors = [...stdout.matchAll(/typed\/([\w-]+)\.ts\((\d+),\d+\): error (.*)/g)];
  if (status !== 0 && errors.length === 0) unsettled.push(`The drafts could not be type-checked: ${stdout}`);
  for (const [, id, line, message] of errors) {
    const { chosen, text } = drafts.get(id);
    if (!faults.has(chosen[0]))
      drop(chosen[0], "does not type-check", `${message} ${text.split("\n")[line - 1].trim()}`);
  }
}

/** The patch, with each replaced step noting in a file that it has run. */
function instrumented(draft) {
  const statements = [];
  const visit = (node, parent) => {
    if (
      (/^(?!Block).*Statement$|^VariableDeclaration$/.test(node.type) &&
        !/^(For|Program)/.test(parent?.type)) ||
      (parent?.body === node && parent.type.startsWith("For"))
    )
      statements.push({ node, isInList: /^(BlockStatement|SwitchCase)$/.test(parent.type) });
    for (const child of childrenOf(node)) visit(child, node);
  };
  visit(parse(draft.text, { sourceType: "module", plugins: ["typescript"] }).program);
  const edits = draft.chosen.flatMap((one) => {
    const { first, last } = draft.fateOf(one)?.lines ?? {};
    const found = statements.find(({ node }) => first <= node.loc.start.line && node.loc.start.line <= last);
    const note = `noteRun(${implemented.indexOf(one)});`;
    if (!found) return [];
    return found.isInList
      ? [[found.node.start, note]]
      : [
          [found.node.start, `{${note}`],
          [found.node.end, "}"],
        ];
  });
  const text = edits
    .toSorted(([a], [b]) => b - a)
    .reduce((code, [at, insert]) => code.slice(0, at) + insert + code.slice(at), draft.text);
  return `${text}
import { appendFileSync } from "node:fs";
function noteRun(step) {
  const noted = (noteRun.noted ??= new Set());
  if (!noted.has(step)) appendFileSync(${JSON.stringify(ranFile)}, step + "\\n");
  noted.add(step);
}`;
}

/** Runs `diff` with some drafts as its head, and gives its report with the steps that ran. */
function diff(some, ...args) {
  const heads = some.flatMap((draft) => {
    const file = join(folder, `${draft.id}.ts`);
    writeFileSync(file, instrumented(draft));
    return ["--head", file];
  });
  writeFileSync(ranFile, "");
  const report = uasim("diff", ...args, ...heads);
  const ran = readFileSync(ranFile, "utf8").match(/\d+/g) ?? [];
  return { ...report, ran: new Set(ran.map((index) => implemented[index])) };
}

/** The first item with which a list fails, found by halving. The whole list fails. */
async function culpritAmong(items, fails) {
  let [passing, failing] = [0, items.length];
  while (failing - passing > 1) {
    const middle = (passing + failing) >> 1;
    if (await fails(items.slice(0, middle))) failing = middle;
    else passing = middle;
  }
  return items[failing - 1];
}

/** Finds the step behind a finding, if that still shows, and gives the drafts without it. */
async function withoutCulprit(drafts, { file, message }) {
  const replay = (some) => diff(some, file, "--out", join(folder, "scratch"));
  const fails = (some) => replay(some).findings?.length !== 0;
  const { findings, ran } = replay(drafts);
  if (findings?.length === 0) return drafts;
  const reached = drafts.filter(({ chosen }) => chosen.some((one) => ran.has(one)));
  const guilty = await culpritAmong([...reached, ...drafts.filter((one) => !reached.includes(one))], fails);
  const culprit = await culpritAmong(guilty.chosen, async (some) => fails([await draftOf(some)]));
  drop(culprit, "differs", `${message} (${file})`);
  const rest = guilty.chosen.filter((one) => one !== culprit);
  return [...drafts.filter((one) => one !== guilty), ...(rest.length > 0 ? [await draftOf(rest)] : [])];
}

/** Searches until nothing is found, or until what is found can be laid to no step. It gives the last report. */
async function search(drafts, ...args) {
  const report = diff(drafts, ...args, "--out", mkdtempSync(join(folder, "findings-")));
  if (!report.findings)
    throw new Error(`diff could not run: ${report.stderr}${JSON.stringify(report.errors)}`);
  let rest = drafts;
  for (const finding of report.findings) if (rest.length > 0) rest = await withoutCulprit(rest, finding);
  if (rest !== drafts) return rest.length > 0 ? search(rest, ...args) : { ran: new Set(), drafts: rest };
  for (const { message, file } of report.findings)
    unsettled.push(`No step is to blame for: ${message} (${file})`);
  return { ...report, drafts };
}

mkdirSync(folder, { recursive: true });
uasim("eject", "corsCheck", "--out", join(folder, "eject.ts"), "--types", "--force");
await dropUndrafted();
// Steering towards hundreds of edited statements takes longer than a case usually may.
const effort = [
  "--runs",
  options.runs,
  "--seed",
  options.seed,
  "--jobs",
  options.jobs,
  "--case-timeout",
  "30min",
];
const reports = [];
const rounds = options.runs === "0" ? [] : await roundsOf(implemented.filter((one) => !faults.has(one)));
for (const [index, drafts] of rounds.entries()) {
  console.error(
    `Search ${index + 1} of ${rounds.length}: ${drafts.flatMap(({ chosen }) => chosen).length} steps`,
  );
  const generated = await search(drafts, ...effort);
  reports.push(generated);
  if (generated.drafts.length > 0) reports.push(await search(generated.drafts, ...options.scenarios));
}

const replaced = implemented.filter((one) => !faults.has(one));
const ran = replaced.filter((one) => reports.some((report) => report.ran.has(one)));
const count = (kind) => [...faults.values()].filter((one) => one === kind).length;
console.log(`${spec.title}: ${implemented.length} implemented steps
  ${replaced.length} (${((100 * replaced.length) / implemented.length).toFixed(1)}%) replaced by their translations, of which ${ran.length} ran
  ${count("hole")} holes, ${count("does not type-check")} that do not type-check, and ${count("differs")} that differ
  ${reports.reduce((sum, { runs = 0 }) => sum + runs, 0)} scenarios in the last searches, ${unsettled.length > 0 ? "which prove nothing:" : "with no difference"}`);
for (const line of unsettled) console.log(line);
if (!options.keep) rmSync(folder, { recursive: true });
process.exitCode = count("differs") + unsettled.length > 0 ? 1 : 0;
