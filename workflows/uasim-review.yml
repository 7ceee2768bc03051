# Reviews each pull request with uasim. Copy this file and uasim-comment.yml to .github/workflows.
#
# The patch is code that is made from the pull request's text, so this job has no secret and a token that cannot write.
# Never trigger it with pull_request_target. uasim-comment.yml posts the result, and runs none of that code.
name: uasim review
on:
  pull_request:
    paths: ["**.bs", "**.src.html"]
permissions:
  contents: read
concurrency:
  group: uasim-review-${{ github.event.pull_request.number }}
  cancel-in-progress: true
jobs:
  review:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          path: spec
          ref: ${{ github.event.pull_request.head.sha }}
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install uasim
        env:
          # Replace this with the git URL of uasim at a commit, or with the URL of a tarball that `npm pack` made.
          UASIM: ""
        run: npm install --prefix tools "${UASIM:?say where to install uasim from, in uasim-review.yml}"
      # Status 1 is a finding and status 3 an incomplete review. The comment reports both, and neither fails the job.
      - name: Review
        env:
          BASE: origin/${{ github.base_ref }}
        run: |
          mkdir review
          status=0
          tools/node_modules/.bin/uasim review spec --from "$BASE" --to HEAD --out review \
            --runs 10000 --jobs auto --format markdown > review/comment.md || status=$?
          cat review/comment.md >> "$GITHUB_STEP_SUMMARY"
          case $status in 0 | 1 | 3) ;; *) exit "$status" ;; esac
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: uasim-review
          path: review
          overwrite: true
