import { join } from "node:path";
import { profiles } from "../../browsers/index.ts";
import { patchOfProfile } from "../../browsers/profile.ts";
import type { Confirmer } from "../../compare/interop/confirm.ts";
import { culpritsOf } from "../../compare/interop/group.ts";
import { formatIssue } from "../../compare/interop/issue.ts";
import { type Finding, isConfirmed } from "../../compare/interop/result.ts";
import { plural } from "../../infra/numbers.ts";
import { createModel } from "../../model.ts";
import { loadPages } from "../../runner/pages.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { interruptibly, Progress } from "../campaign/progress.ts";
import type { WriteFaults } from "../campaign/unwritten.ts";
import { supportFilesIn, writeTest } from "../export-files.ts";
import type { InteropFlags } from "../interop.ts";
import { writeNewFile } from "../write-file.ts";

const LONGEST_WAIT = 30_000;

function readBrowserPaths({ browserPath = [], confirm }: InteropFlags): Map<string, string> {
  if (browserPath.length > 0 && !confirm) throw new BadInput("--browser-path needs --confirm");
  const ids = profiles.map(({ id }) => id);
  return new Map(
    browserPath.map((text) => {
      const [, id = "", path = ""] = /^(\w+)=(.+)$/s.exec(text) ?? [];
      if (ids.includes(id)) return [id, path];
      throw new BadInput(
        `--browser-path takes ${ids.map((one) => `${one}=FILE`).join(" or ")}, and not ${quote(text)}`,
      );
    }),
  );
}

/** Lends one for each browser under `--confirm`, and otherwise none. Throws `BadInput` if a browser is not installed. */
export async function withConfirmers<Result>(
  flags: InteropFlags,
  use: (confirmers: readonly Confirmer[]) => Promise<Result>,
): Promise<Result> {
  const paths = readBrowserPaths(flags);
  if (!flags.confirm) return use([]);
  const { Confirmer } = await import("../../compare/interop/confirm.ts");
  const options = { tries: flags.tries, longestWait: LONGEST_WAIT };
  const confirmers: Confirmer[] = [];
  try {
    for (const profile of profiles)
      confirmers.push(await Confirmer.open(profile, options, paths.get(profile.id)));
    return await use(confirmers);
  } finally {
    for (const confirmer of confirmers) await confirmer.close();
  }
}

/** The test asserts what the browsers do. */
async function writeReport(finding: Finding, folder: string): Promise<void> {
  const { exportTest } = await import("../../wpt/export/test-file.ts");
  const { Inexpressible } = await import("../../wpt/export/inexpressible.ts");
  const { id } = finding;
  const [{ browser, witness, quirks } = { browser: "", witness: null, quirks: [] }] = culpritsOf(finding);
  const profile = profiles.find((one) => one.id === browser);
  let source: string | null = null;
  try {
    if (witness && profile)
      ({ source } = exportTest(witness, quirks[0]?.summary ?? id, createModel([patchOfProfile(profile)])));
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    finding.whyNoTest = error.message;
  }
  if (source !== null) {
    const tests = join(folder, "wpt");
    (await supportFilesIn(tests)).write();
    finding.test = writeTest(tests, id, source);
  }
  finding.report = writeNewFile(join(folder, `${id}.md`), formatIssue(finding, source)).path;
}

/** Asks the real browsers about each likely spec bug, and writes up those that all confirm. Gives what was left undone. */
export async function confirmFindings(
  findings: readonly Finding[],
  confirmers: readonly Confirmer[],
  folder: string,
  faults: WriteFaults,
): Promise<string[]> {
  const bugs = findings.filter(({ kind }) => kind === "likely spec bug");
  if (confirmers.length === 0 || bugs.length === 0) return [];
  await loadPages();
  let [done, isInterrupted] = [0, false];
  const progress = new Progress(
    () => `${done} of ${plural(bugs.length, "likely spec bug")} tried in real browsers`,
  );
  const confirmAll = async (): Promise<void> => {
    for (const finding of bugs) {
      const confirmations = [];
      for (const confirmer of confirmers) {
        const own = culpritsOf(finding).find(({ browser }) => browser === confirmer.id);
        if (own) confirmations.push(await confirmer.confirm(own.witness));
        // Ctrl-C reaches the browsers too, so what they last showed is worth nothing.
        if (isInterrupted) return;
      }
      finding.confirmations = confirmations;
      if (isConfirmed(finding)) await faults.attempt(() => writeReport(finding, folder));
      done++;
    }
  };
  await interruptibly(
    () => confirmAll().catch((error: unknown) => (isInterrupted ? undefined : Promise.reject(error))),
    () => (isInterrupted = true),
  ).finally(() => progress.stop());
  return isInterrupted
    ? [`it was interrupted with ${plural(bugs.length - done, "likely spec bug")} still to confirm`]
    : [];
}
