import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { readChange } from "../../../src/check/review/change.ts";
import { Checkout } from "../../../src/editing/specs/checkout.ts";
import { checkout, git, spec } from "../../support/checkout.ts";
import { scratch } from "../../support/scratch.ts";

const write = (folder, words, name = "tea") => writeFileSync(join(folder, `${name}.bs`), spec(name, words));

function commit(folder, words, name = "tea") {
  write(folder, words, name);
  git(folder, "add", ".");
  git(folder, "commit", "-m", words);
}

function cloneOf(origin, ...flags) {
  const folder = scratch();
  git(folder, "clone", ...flags, pathToFileURL(origin).href, ".");
  return folder;
}

const start = () => checkout({ "tea.bs": spec("tea", "one") });

/** The branch `topic` left main at "two", and main has gone on since. */
function forked() {
  const folder = start();
  commit(folder, "two");
  git(folder, "switch", "-c", "topic");
  commit(folder, "topic");
  git(folder, "switch", "main");
  commit(folder, "later", "coffee");
  return folder;
}

const lastLine = (text) => text.split("\n").at(-1);
const changes = (path, range = {}) =>
  readChange(new Checkout(path), range).sources.map(
    ({ file, before, after }) => `${file}: ${lastLine(before)} > ${lastLine(after)}`,
  );

describe("with no flags, a review covers", () => {
  it.each(["main", "trunk"])("the uncommitted edit of a repository with one commit, on %s", (name) => {
    const folder = start();
    git(folder, "branch", "-m", name);
    write(folder, "edit");
    expect(changes(folder)).toEqual(["tea.bs: one > edit"]);
  });

  it("a branch's commits and its uncommitted edits, and not what main has gained since", () => {
    const folder = forked();
    git(folder, "switch", "topic");
    write(folder, "edit");
    expect(changes(folder)).toEqual(["tea.bs: two > edit"]);
  });

  it("only the edit, on a detached head behind main", () => {
    const folder = cloneOf(forked());
    git(folder, "switch", "--detach", "main~1");
    write(folder, "edit");
    expect(changes(folder)).toEqual(["tea.bs: two > edit"]);
  });

  it("the commits on main that its remote lacks", () => {
    const folder = cloneOf(start());
    commit(folder, "mine");
    expect(changes(folder)).toEqual(["tea.bs: one > mine"]);
  });

  it("no more than the branch, in a fork whose own main is stale", () => {
    const upstream = start();
    const folder = cloneOf(cloneOf(upstream));
    commit(upstream, "two");
    git(folder, "remote", "add", "-f", "upstream", upstream);
    git(folder, "switch", "-c", "topic", "upstream/main");
    commit(folder, "topic");
    expect(changes(folder)).toEqual(["tea.bs: two > topic"]);
  });

  it("a branch of a repository whose main line has another name", () => {
    const origin = start();
    git(origin, "branch", "-m", "gh-pages");
    const folder = cloneOf(origin);
    commit(folder, "mine");
    expect(changes(folder)).toEqual(["tea.bs: one > mine"]);
  });

  it("nothing that a merge under way brings in from main", () => {
    const folder = forked();
    git(folder, "switch", "topic");
    git(folder, "merge", "--no-commit", "main");
    expect(changes(folder)).toEqual(["tea.bs: two > topic"]);
  });

  it("each spec that changed, or only the one that is named", () => {
    const folder = forked();
    write(folder, "green");
    write(folder, "black", "coffee");
    expect(changes(folder)).toEqual(["coffee.bs: later > black", "tea.bs: two > green"]);
    expect(changes(join(folder, "tea.bs"))).toEqual(["tea.bs: two > green"]);
  });

  it("a spec that is new, and one that is gone", () => {
    const folder = start();
    rmSync(join(folder, "tea.bs"));
    write(folder, "new", "coffee");
    expect(changes(folder)).toEqual(["coffee.bs:  > new", "tea.bs: one > "]);
  });

  it("nothing, if only the line ends differ", () => {
    const folder = start();
    writeFileSync(join(folder, "tea.bs"), spec("tea", "one").replaceAll("\n", "\r\n"));
    expect(changes(folder)).toEqual([]);
  });
});

it("--from is taken to its merge base with --to", () => {
  expect(changes(forked(), { from: "main", to: "topic" })).toEqual(["tea.bs: two > topic"]);
});

it("a bare repository's branch can be reviewed", () => {
  expect(changes(cloneOf(forked(), "--bare"), { to: "topic" })).toEqual(["tea.bs: two > topic"]);
});

it("a changed file that is only a part of a spec is named as unread", () => {
  const folder = checkout({ "tea.bs": spec("tea", "one"), "part.bs": "a", "same.bs": "a" });
  writeFileSync(join(folder, "part.bs"), "b");
  expect(readChange(new Checkout(folder), {}).unread).toEqual(["part.bs"]);
});

describe("a review says what to do about", () => {
  it("a shallow clone of a branch, whose one commit is not where the change starts", () => {
    const folder = cloneOf(forked(), "--depth=1", "--branch=topic");
    expect(() => changes(folder)).toThrow(/shallow.*git fetch --unshallow/);
    expect(() => changes(folder, { from: "HEAD~1" })).toThrow(/no commit.*shallow/);
    git(folder, "fetch", "--depth=1", "origin", "main:main");
    expect(() => changes(folder, { from: "main" })).toThrow(/shares no history.*shallow/);
  });

  it("a history with no main line", () => {
    const folder = start();
    commit(folder, "two");
    git(folder, "branch", "-m", "trunk");
    expect(() => changes(folder)).toThrow(/cannot tell where the change starts.*--from/);
  });

  it("a repository with no commit", () => {
    const folder = scratch({ "tea.bs": spec("tea", "one") });
    execFileSync("git", ["init", "-q", folder]);
    expect(() => changes(folder)).toThrow(/no commit yet/);
  });

  it("a merge conflict", () => {
    const folder = start();
    write(folder, "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> main\n");
    expect(() => changes(folder)).toThrow(/tea\.bs:6:1: this merge conflict/);
  });
});
