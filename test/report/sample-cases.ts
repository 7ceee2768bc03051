import { caseOfResult } from "../../src/report/cases.ts";

/** Text that would break out of HTML, a script, XML or a workflow command. */
export const hostile = `</script><!--<script>]]></title><img src=x onerror="alert(1)">&amp;'\n::error::%0A,\x1b[31m\0\u202e\uffff\ud800`;

export const failedCase = {
  name: "A beacon arrives",
  file: "tests/beacon.yaml",
  verdict: "failed",
  problems: [
    {
      message: "count: expected 1, but found 0",
      step: 3,
      place: { file: "tests/beacon.yaml", line: 7, column: 3, length: 5, text: "  count: 1" },
      notes: [
        { text: "the browser is offline", reason: "offline", spec: "https://fetch.spec.whatwg.org/#x" },
      ],
    },
  ],
  warnings: [],
};

export const differsInChromium = caseOfResult({
  name: failedCase.name,
  file: failedCase.file,
  ok: true,
  failures: [],
  warnings: [],
  differsIn: [
    {
      browser: "chromium",
      ok: false,
      summary: "would fail in chromium, at step 3",
      failures: [{ step: 3, mismatches: failedCase.problems, notes: [] }],
    },
  ],
});

export const hostileCase = {
  name: hostile,
  file: hostile,
  verdict: "failed",
  problems: [
    {
      message: hostile,
      place: { file: hostile, line: 1, column: 1, length: 1, text: hostile },
      notes: [{ text: hostile, reason: hostile, spec: "javascript:alert(1)" }],
    },
  ],
  warnings: [{ message: hostile }],
};
