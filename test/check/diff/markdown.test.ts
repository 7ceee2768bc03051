import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatAsMarkdown } from "../../../src/check/diff/markdown.ts";

function reportOf(count, text, steps = 40) {
  const story = { events: Array(4).fill(text), broken: [{ id: text }] };
  const differences = Array(9).fill({ what: text, base: text, head: text });
  const edit = { file: text, line: 1, step: null, name: text, branch: null, code: text };
  const cause = { edits: Array(9).fill(edit), reason: null, circumstance: null };
  const findings = Array.from({ length: count }, (_, index) => ({
    id: `kind-${index} ${text}`,
    message: text,
    file: text,
    cases: 1,
    scenario: { steps: Array(steps).fill({ verb: "open", url: `https://a.example/${text.slice(0, 300)}` }) },
    explanation: { step: 1, differences, cause, base: story, head: story },
  }));
  return {
    base: text,
    head: text,
    findings,
    runs: 1,
    steps: 1,
    seed: 1,
    uses: { [text]: 1 },
    neverRan: Array(count).fill(edit),
    warnings: Array(count).fill(text),
  };
}

const commentOf = (report) => `${formatAsMarkdown(report).join("\n")}\n`;
const countOf = (comment, pattern) => comment.match(pattern)?.length ?? 0;

describe("the comment for a pull request", () => {
  it("has every finding in full while they fit", () => {
    const comment = commentOf(reportOf(3, "short"));
    expect([countOf(comment, /^### kind/gm), comment.includes("Left out")]).toEqual([3, false]);
  });

  it("lists in a line each the findings that do not fit", () => {
    const comment = commentOf(reportOf(100, "short"));
    const [full, brief] = [countOf(comment, /^### kind/gm), countOf(comment, /^- \*\*kind/gm)];
    expect([full > 20, full + brief]).toEqual([true, 100]);
    expect(comment).toContain(`leaves out the tables and scenarios of ${brief} findings, listed below.`);
  });

  it("says that it leaves out a long scenario, and the rest of a long text", () => {
    expect(commentOf(reportOf(1, "x".repeat(600), 100))).toMatch(
      /… \(100 more characters\)[^]*scenario is too long/,
    );
  });

  it("fits GitHub's limit, closes its fences and accounts for every finding, whatever was found", () => {
    const texts = fc
      .tuple(fc.constantFrom("a", "@", "`", "|", "\0", "😀", "\n```\n"), fc.constantFrom(1, 30, 499, 70_000))
      .map(([unit, times]) => unit.repeat(times));
    const holds = (count, text) => {
      const comment = commentOf(reportOf(count, text, 5));
      const unnamed = Number(/all of (\d+) finding/.exec(comment)?.[1] ?? 0);
      expect(comment.length).toBeLessThanOrEqual(65_536);
      expect(comment).not.toMatch(/\p{Surrogate}/u);
      expect(countOf(comment, /^`{3,}$/gm)).toBe(countOf(comment, /^`{3,}yaml$/gm));
      expect(countOf(comment, /^(### |- \*\*)kind/gm) + unnamed).toBe(count);
    };
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 150 }), texts, (count, text) =>
        holds(text.length > 5000 ? count % 3 : count, text),
      ),
      { seed: 1, numRuns: 30 },
    );
  });
});
