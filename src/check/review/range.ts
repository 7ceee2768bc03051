import type { Checkout, Revision } from "../../editing/specs/checkout.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";

/** The commit that a change starts from. */
export interface Base {
  readonly commit: string;
  /** The branch or revision that it is the merge base with. */
  readonly line: string;
  /** How many commits the change has. */
  readonly commits: number;
}

/** In a fork, the spec's own repository is usually the remote `upstream`. */
const remotes = ["upstream", "origin"];
const mainNames = ["main", "master"];

const DEEPEN = "fetch more history (git fetch --unshallow, or fetch-depth: 0 for actions/checkout)";

/** A merge that is under way has two, and what it brings in from the main line is no part of the change. */
function tipsOf(checkout: Checkout, to: Revision): string[] {
  if (to !== null) return [to];
  const tips = ["HEAD", "MERGE_HEAD"].flatMap((name) => checkout.commit(name) ?? []);
  if (tips.length > 0) return tips;
  throw new BadInput("the checkout has no commit yet; commit the spec as it was before the change");
}

/** A local main branch that is itself under review is no main line if a remote has one: its own commits are the change. */
function mainLines(checkout: Checkout, reviewed: string): string[] {
  const present = (refs: string[]) => refs.filter((ref) => checkout.commit(ref) !== undefined);
  const ofRemotes = (names: string[]) =>
    present(remotes.flatMap((remote) => names.map((name) => `refs/remotes/${remote}/${name}`)));
  const remote = ofRemotes(mainNames);
  const local = present(mainNames.map((name) => `refs/heads/${name}`));
  if (remote.length > 0) return [...remote, ...local.filter((ref) => ref !== reviewed)];
  return local.length > 0 ? local : ofRemotes(["HEAD"]);
}

function baseWith(checkout: Checkout, name: string, tips: readonly string[]): Base[] {
  const line = checkout.commit(name);
  const commit = line && checkout.mergeBase(line, tips);
  if (!commit) return [];
  const commits = checkout.countCommits(tips, commit);
  return [{ commit, line: name.replace(/^refs\/(heads|remotes)\//, ""), commits }];
}

/** The merge base of `--from` and the revision under review. */
export function baseFrom(checkout: Checkout, from: string, to: Revision): Base {
  const advice = checkout.isShallow ? `; this clone is shallow, so ${DEEPEN}` : "";
  if (checkout.commit(from) === undefined)
    throw new BadInput(`--from: the checkout has no commit ${quote(from)}${advice}`);
  const [base] = baseWith(checkout, from, tipsOf(checkout, to));
  if (base) return base;
  throw new BadInput(`--from: ${quote(from)} shares no history with the revision under review${advice}`);
}

/**
 * Where the revision under review, whose name is `name`, left the spec's main line. One copy of that line may be stale,
 * as a fork's often is, so the nearest merge base wins. The pins are commits of the main line too.
 */
export function defaultBase(checkout: Checkout, name: string, to: Revision, pins: readonly string[]): Base {
  const tips = tipsOf(checkout, to);
  const lines = [...mainLines(checkout, checkout.branch(name)), ...pins];
  const [nearest] = lines
    .flatMap((line) => baseWith(checkout, line, tips))
    .sort((a, b) => a.commits - b.commits);
  if (nearest) return nearest;
  const { isShallow } = checkout;
  const [tip = ""] = tips;
  if (!isShallow && checkout.countCommits(tips) === 1) return { commit: tip, line: name, commits: 0 };
  const ownEdits = "--from HEAD reviews only the uncommitted edits";
  throw new BadInput(
    isShallow
      ? `this clone is shallow, and does not show where the change left the main branch; ${DEEPEN}, or give --from (${ownEdits})`
      : `cannot tell where the change starts, since it shares no history with a branch named main or master; give --from (${ownEdits})`,
  );
}
