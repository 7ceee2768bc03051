# Posts the result of uasim-review.yml on its pull request, and updates that comment after each push.
#
# This job can write, so it checks nothing out and runs nothing from the pull request. A fork controls all that is in
# the artifact: its text is only ever the comment's body, and GitHub says which pull request the comment belongs to.
name: uasim comment
on:
  workflow_run:
    workflows: [uasim review]
    types: [completed]
permissions: {}
concurrency:
  group: uasim-comment-${{ github.event.workflow_run.head_repository.full_name }}-${{ github.event.workflow_run.head_branch }}
jobs:
  comment:
    if: github.event.workflow_run.event == 'pull_request' && contains(fromJSON('["success", "failure", "timed_out"]'), github.event.workflow_run.conclusion)
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      actions: read
      pull-requests: write
    steps:
      # A review that failed early has no artifact, and the comment then says that there is no result.
      - uses: actions/download-artifact@v4
        continue-on-error: true
        with:
          name: uasim-review
          path: ${{ runner.temp }}/review
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - uses: actions/github-script@v7
        env:
          COMMENT: ${{ runner.temp }}/review/comment.md
        with:
          script: |
            const fs = require("node:fs");
            const run = context.payload.workflow_run;
            const marker = "<!-- uasim review -->";

            const file = process.env.COMMENT;
            const isFile = fs.lstatSync(file, { throwIfNoEntry: false })?.isFile();
            const text = isFile ? fs.readFileSync(file, "utf8").slice(0, 64536).trim() : "";
            const lead = `Made from the text of ${run.head_sha}. [The run](${run.html_url}) has the patch and the scenarios.`;
            const body = [marker, lead, text || "**The review failed, so there is no result.**"].join("\n\n");

            const head = `${run.head_repository.owner.login}:${run.head_branch}`;
            const pulls = await github.paginate(github.rest.pulls.list, { ...context.repo, head, state: "open" });
            // If the branch has moved on, a later run will comment.
            for (const pull of pulls.filter((pull) => pull.head.sha === run.head_sha)) {
              const issue = { ...context.repo, issue_number: pull.number };
              const comments = await github.paginate(github.rest.issues.listComments, issue);
              const old = comments.find((one) => one.user?.login === "github-actions[bot]" && one.body.startsWith(marker));
              if (old) await github.rest.issues.updateComment({ ...context.repo, comment_id: old.id, body });
              else await github.rest.issues.createComment({ ...issue, body });
            }
