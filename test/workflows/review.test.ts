import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { scratch } from "../support/scratch.ts";

const textOf = (name) => readFileSync(`workflows/uasim-${name}.yml`, "utf8");
const [review, comment] = ["review", "comment"].map((name) => parse(textOf(name)));

it("the job that runs a pull request's text has no secret, and no token that can write", () => {
  expect(Object.keys(review.on)).toEqual(["pull_request"]);
  expect(review.permissions).toEqual({ contents: "read" });
  expect(review.jobs.review.permissions).toBeUndefined();
  expect(review.jobs.review.steps[0].with["persist-credentials"]).toBe(false);
  expect(textOf("review")).not.toMatch(/secrets\.|github\.token/);
});

it("the job that can write follows that one, and only downloads and posts", () => {
  expect(comment.on.workflow_run.workflows).toEqual([review.name]);
  expect(comment.jobs.comment.steps.map(({ uses }) => uses.split("@")[0])).toEqual([
    "actions/download-artifact",
    "actions/github-script",
  ]);
});

it("the package has the workflows", () => {
  expect(JSON.parse(readFileSync("package.json", "utf8")).files).toContain("workflows");
});

describe("the comment", () => {
  const bot = { login: "github-actions[bot]" };

  /** Runs the workflow's script against a stand-in for GitHub, and gives what it wrote there. */
  async function post({ text = "All is well.", comments = [], sha = "abc" }) {
    const written = [];
    const issues = {
      listComments: () => comments,
      createComment: (call) => written.push(call),
      updateComment: (call) => written.push(call),
    };
    const list = ({ head }) => (head === "fork:topic" ? [{ number: 7, head: { sha } }] : []);
    const github = { paginate: async (call, query) => call(query), rest: { issues, pulls: { list } } };
    const workflow_run = {
      head_sha: "abc",
      head_branch: "topic",
      head_repository: { owner: { login: "fork" } },
    };
    const folder = scratch(text === null ? {} : { "comment.md": text });
    await runInNewContext(`(async () => {${comment.jobs.comment.steps[1].with.script}})()`, {
      github,
      context: { repo: {}, payload: { workflow_run } },
      process: { env: { COMMENT: join(folder, "comment.md") } },
      require: createRequire(import.meta.url),
    });
    return written;
  }

  it("is posted on the pull request whose head was reviewed", async () => {
    expect(await post({})).toEqual([{ issue_number: 7, body: expect.stringContaining("All is well.") }]);
  });

  it("takes the place of the workflow's last one, and of nobody else's", async () => {
    const [{ body }] = await post({});
    const comments = [
      { id: 1, user: { login: "someone" }, body },
      { id: 2, user: bot, body: "Another workflow's" },
      { id: 3, user: bot, body },
    ];
    expect(await post({ comments })).toEqual([{ comment_id: 3, body }]);
  });

  it("is not posted once the branch has moved on", async () => {
    expect(await post({ sha: "def" })).toEqual([]);
  });

  it.each([null, ""])("says that there is no result if the review left %j", async (text) => {
    expect((await post({ text }))[0].body).toContain("there is no result");
  });

  it("fits GitHub's limit, whatever the artifact holds", async () => {
    expect((await post({ text: "x".repeat(100_000) }))[0].body.length).toBeLessThanOrEqual(65_536);
  });
});
