import { existsSync } from "node:fs";
import { stringify } from "yaml";
import * as z from "zod/mini";
import { plural } from "../infra/numbers.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { flag, options, text, wholeNumber } from "../scenario/format/values.ts";
import { check, refuse } from "../scenario/load/check.ts";
import { readSource } from "../scenario/load/files.ts";
import { Budget, buildTree } from "../scenario/load/tree.ts";
import { parseYaml } from "../scenario/load/yaml.ts";
import type { WptTest } from "./discovery.ts";
import { type HarnessStatus, harnessStatuses } from "./harness.ts";
import type { HarnessResult } from "./runner.ts";

/** How a test is known to fall short. A test with no entry is expected to pass whole. */
export interface Expectation {
  reason?: string;
  /** It is not run, and counts as not runnable. */
  skip?: boolean;
  status?: HarnessStatus;
  /** The subtests that do not pass, or how many. */
  fail?: string[] | number;
}

/** By a test's id, or by a file's path for all of its tests. */
export type Expectations = Map<string, Expectation>;

/** Past this many, failing subtests are counted and not named. */
const MOST_NAMES = 8;

const fileSchema = z.record(
  z.string(),
  options({
    reason: text,
    skip: flag,
    status: z.enum(harnessStatuses),
    fail: z.union([z.array(text), wholeNumber(0)]),
  }),
);

/** A file that is about to be updated need not exist, or be complete. */
export function readExpectations(file: string, isUpdating: boolean): Expectations {
  if (isUpdating && !existsSync(file)) return new Map();
  const source = readSource(file);
  const [root, second] = parseYaml(source);
  if (second) throw new BadInput("expectations are one YAML document", source.place(second.range[0]));
  if (!root) return new Map();
  const tree = buildTree(root, source, new Budget());
  const entries = Object.entries(check(fileSchema, tree.value, tree, []));
  for (const [key, { reason }] of entries)
    if (!isUpdating && !reason?.trim())
      refuse(tree, 'say why this test falls short, in "reason"', [key], "key");
  return new Map(entries.map(([key, entry]) => [key.replace(/^\//, ""), entry]));
}

export function expectationOf(expectations: Expectations, { id, file }: WptTest): Expectation {
  return expectations.get(id) ?? expectations.get(file) ?? {};
}

function failures({ subtests }: HarnessResult): HarnessResult["subtests"] {
  return subtests.filter(({ status }) => status !== "pass");
}

function subtestSurprises(outcome: HarnessResult, expected: string[] | number): string[] {
  const failed = failures(outcome);
  const describe = (list: HarnessResult["subtests"]) =>
    list.map(({ name, status, message }) => `${status}: ${name}${message && `: ${message}`}`);
  if (typeof expected === "number") {
    if (failed.length === expected) return [];
    const lead = `${failed.length < expected ? "unexpected pass: " : ""}${plural(failed.length, "subtest")} did not pass, and not ${expected}`;
    return [lead, ...(failed.length > expected ? describe(failed) : [])];
  }
  const has = (list: HarnessResult["subtests"], wanted: string) => list.some(({ name }) => name === wanted);
  const healed = expected.filter((name) => !has(failed, name));
  return [
    ...describe(failed.filter(({ name }) => !expected.includes(name))),
    ...healed.map((name) =>
      has(outcome.subtests, name) ? `unexpected pass: ${name}` : `there is no subtest ${quote(name)}`,
    ),
  ];
}

/** Every way in which an outcome is not as expected, for better or worse. */
export function surprises(outcome: HarnessResult, { status = "ok", fail = [] }: Expectation): string[] {
  const harness = `the harness's status is ${outcome.status}, and not ${status}${outcome.message && `: ${outcome.message}`}`;
  return [...(outcome.status === status ? [] : [harness]), ...subtestSurprises(outcome, fail)];
}

function expectationFor(outcome: HarnessResult, reason = ""): Expectation | null {
  const names = failures(outcome).map(({ name }) => name);
  if (names.length === 0 && outcome.status === "ok") return null;
  return {
    reason,
    ...(outcome.status !== "ok" && { status: outcome.status }),
    ...(names.length > 0 && { fail: names.length > MOST_NAMES ? names.length : names }),
  };
}

/** Makes the entries fit what was seen, and keeps their reasons. A file whose tests all fare alike gets one entry. */
export function updateExpectations(
  expectations: Expectations,
  tests: readonly [WptTest, HarnessResult][],
): void {
  if (tests.every(([test, outcome]) => surprises(outcome, expectationOf(expectations, test)).length === 0))
    return;
  const fresh = tests.map(([test, outcome]) => ({
    test,
    entry: expectationFor(outcome, expectationOf(expectations, test).reason),
  }));
  const isWholeFile = !tests.some(([{ isPicked }]) => isPicked);
  const areAlike = isWholeFile && new Set(fresh.map(({ entry }) => JSON.stringify(entry))).size === 1;
  for (const { test } of fresh)
    for (const key of isWholeFile ? [test.id, test.file] : [test.id]) expectations.delete(key);
  for (const { test, entry } of fresh) {
    const inherited = !isWholeFile && expectations.get(test.file);
    const kept = entry ?? (inherited && { reason: "It passes, unlike the file's other tests" });
    if (kept) expectations.set(areAlike ? test.file : test.id, kept);
  }
}

export function writeExpectations(expectations: Expectations): string {
  const sorted = [...expectations].sort(([a], [b]) => Number(a > b) - Number(a < b));
  return stringify(Object.fromEntries(sorted), { lineWidth: 0, aliasDuplicateObjects: false });
}
