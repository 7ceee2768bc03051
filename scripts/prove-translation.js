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
import { readExpression, readStatements } from "../dist/editing/prose/grammar/index.js";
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
/** One patch for each algorithm, with as many of its steps replaced as can be. */
const drafts = new Map();
/** What keeps the searches from proving anything. */
const unsettled = [];

function drop(one, kind, reason) {
  faults.set(one, kind);
  if (options.holes || kind !== "hole") console.log(`${one.name}\t${kind}\t${reason}`);
}

async function draftOf(passage, chosen) {
  const id = passage.key.replace(/\W+/g, "-");
  const draft = await draftRetranslation(id, spec, passages, (_, step) =>
    chosen.some((one) => one.step === step),
  );
  const fateOf = ({ step }) => draft.steps.find((one) => one.step === step.number);
  return { text: draft.text, id, passage, chosen, fateOf };
}

/** Drafts an algorithm with all of its steps that have no fault yet, less those that turn out to be holes. */
async function settle(passage) {
  const chosen = implemented.filter((one) => one.passage === passage && !faults.has(one));
  if (chosen.length === 0) return drafts.delete(passage);
  const draft = await draftOf(passage, chosen);
  const holes = chosen.filter((one) => draft.fateOf(one)?.outcome !== "translated");
  const reasonOf = (one) => draft.fateOf(one)?.reason ?? "";
  // One hole takes with it the steps that share its code, so those that are plainly at fault go first.
  const named = holes.map((one) => /tied to step ([\d.]+),/.exec(reasonOf(one))?.[1]);
  const isUnread = ({ step }) => readStatements(step).length + readExpression(step.tokens).length === 0;
  const isAlone = (one) => holes.every((other) => other === one || reasonOf(other) !== reasonOf(one));
  const culprits = holes.filter((one) => named.includes(one.step.number) || isUnread(one) || isAlone(one));
  if (holes.length > 0 && culprits.length === 0) {
    const fails = async (some) => {
      const { fateOf } = await draftOf(passage, some);
      return some.some((one) => fateOf(one)?.outcome !== "translated");
    };
    culprits.push(
      await culpritAmong(holes, (some) => fails([...chosen.filter((one) => !holes.includes(one)), ...some])),
    );
  }
  for (const one of culprits) drop(one, "hole", reasonOf(one));
  return holes.length > 0 ? settle(passage) : drafts.set(passage, draft);
}

function uasim(...args) {
  const { stdout, stderr, status } = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stderr, ...JSON.parse(stdout || "{}") };
}

/** The errors in some drafts, each with its draft. */
function typeErrorsOf(some) {
  const typed = join(folder, "typed");
  rmSync(typed, { recursive: true, force: true });
  mkdirSync(typed);
  for (const { id, text } of some) writeFileSync(join(typed, `${id}.ts`), text);
  writeFileSync(
    join(typed, "tsconfig.json"),
    JSON.stringify({ extends: "../tsconfig.json", include: ["*.ts"] }),
  );
  const { stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", typed], {
    encoding: "utf8",
  });
  return [...stdout.matchAll(/([\w-]+)\.ts\((\d+),\d+\): error (.*)/g)].map(([, id, line, message]) => ({
    draft: some.find((one) => one.id === id),
    line: Number(line),
    message,
  }));
}

/** An error is laid to the step that holds it, or else to the last one before it. */
async function dropIllTyped() {
  for (let unchecked = [...drafts.values()]; unchecked.length > 0; ) {
    const errors = typeErrorsOf(unchecked);
    const failing = unchecked.filter((one) => errors.some(({ draft }) => draft === one));
    for (const draft of failing) {
      const { line, message } = errors.find((error) => error.draft === draft);
      const startOf = (one) => draft.fateOf(one).lines?.first ?? Number.POSITIVE_INFINITY;
      const earlier = draft.chosen
        .filter((one) => startOf(one) <= line)
        .sort((a, b) => startOf(a) - startOf(b));
      drop(
        earlier.at(-1) ?? draft.chosen[0],
        "does not type-check",
        `${message} ${draft.text.split("\n")[line - 1].trim()}`,
      );
      await settle(draft.passage);
    }
    unchecked = failing.flatMap(({ passage }) => drafts.get(passage) ?? []);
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
const noted = new Set();
function noteRun(step) {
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

/** Finds the step behind a finding, if that still shows. */
async function dropCulprit({ file, message }) {
  const replay = (some) => diff(some, file, "--out", join(folder, "scratch"));
  const fails = (some) => replay(some).findings?.length !== 0;
  const { findings, ran } = replay([...drafts.values()]);
  if (findings?.length === 0) return;
  const reached = [...drafts.values()].filter(({ chosen }) => chosen.some((one) => ran.has(one)));
  const { passage, chosen } = await culpritAmong(reached, fails);
  const culprit = await culpritAmong(chosen, async (some) => fails([await draftOf(passage, some)]));
  drop(culprit, "differs", `${message} (${file})`);
  await settle(passage);
}

/** Searches until nothing is found, or until what is found can be laid to no step. It gives the last report. */
async function search(...args) {
  for (;;) {
    const out = mkdtempSync(join(folder, "findings-"));
    const report = diff([...drafts.values()], ...args, "--out", out);
    const before = faults.size;
    for (const finding of report.findings ?? []) await dropCulprit(finding);
    if (faults.size > before) continue;
    if (!report.findings)
      unsettled.push(`diff could not run: ${report.stderr}${JSON.stringify(report.error)}`);
    for (const { message, file } of report.findings ?? [])
      unsettled.push(`No step is to blame for: ${message} (${file})`);
    return report;
  }
}

mkdirSync(folder, { recursive: true });
uasim("eject", "corsCheck", "--out", join(folder, "eject.ts"), "--types", "--force");
for (const passage of new Set(implemented.map((one) => one.passage))) await settle(passage);
await dropIllTyped();
const reports =
  options.runs === "0"
    ? []
    : [await search("--runs", options.runs, "--jobs", "1"), await search("scenarios")];
for (const { id, text } of drafts.values()) writeFileSync(join(folder, `${id}.ts`), text);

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
