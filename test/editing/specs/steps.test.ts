import { describe, expect, it } from "vitest";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { describeMove, renumber } from "../../../src/editing/specs/renumber.ts";
import { faultsOf, mapSteps } from "../../../src/editing/specs/step-map.ts";
import { readStepMarks } from "../../../src/editing/specs/step-marks.ts";

const url = "https://spec.example/";
const list = (steps) =>
  `<ol>${steps.map((step) => `<li><p>${Array.isArray(step) ? `${step[0]}${list(step.slice(1))}` : step}`).join("")}</ol>`;
const tea = (...steps) =>
  readPassages(`<h2 id=h>H</h2><div algorithm><p>To <dfn id=tea>make tea</dfn>:${list(steps)}</div>`);
const usual = tea("Boil.", ["If it is cold:", "Warm the pot.", "Empty it."], "Pour.", "Wait.");
const entry = (name, body, steps) =>
  `${name}.spec = "${url}#tea";\n${steps ? `${name}.steps = "${steps}";\n` : ""}export function ${name}() {\n${body.map((mark) => `  run(); // ${mark}\n`).join("")}}\n`;
const faults = (source) => mapSteps({ url }, usual, readStepMarks("a.ts", source)).flatMap(faultsOf);

describe("the steps of an algorithm", () => {
  const numbers = (source) =>
    readPassages(source).flatMap(({ steps }) => steps.map(({ number, text }) => `${number} ${text}`));

  it("are numbered alike in HTML and in Markdown, without notes and bullets", () => {
    const markdown =
      "<div algorithm>\nTo <dfn>make tea</dfn>:\n\n1. Boil.\n1. If it is cold:\n    1. Warm the pot.\n\n        Note: Briefly.\n    1. Empty it.\n1. Pour.\n1. Wait.\n</div>";
    expect(numbers(markdown)).toEqual(
      usual.flatMap(({ steps }) => steps.map(({ number, text }) => `${number} ${text}`)),
    );
    expect(numbers(markdown)).toContain("2.2 Empty it.");
    expect(numbers("<div algorithm><p>To <dfn>a</dfn>:<ol><li><p>If:<ul><li>x<li>y</ul></ol></div>")).toEqual(
      ["1 If: x; y"],
    );
  });

  it("count the branches of a switch, however many conditions lead to each", () => {
    const branches = "<dl class=switch><dt>a<dt>b<dd><ol><li>Go.</ol><dt>c<dd>Stay.</dl>";
    expect(numbers(`<div algorithm><p>To <dfn>a</dfn>:<ol><li><p>Switch:${branches}</ol></div>`)).toEqual([
      "1 Switch:",
      "1.1 a → b",
      "1.1.1 Go.",
      "1.2 c → Stay.",
    ]);
  });
});

describe("the check of the marks", () => {
  it.each([
    [entry("a", ["1", "2", "2.1-2.2", "3-4"])],
    [entry("a", ["1", "2 left out: no pot", "3 erratum: too soon", "4"])],
    [entry("a", ["1", "2-3", "4"]) + entry("b", ["2", "2.1, 2.2", "3"], "2-3")],
    [`// ${url}#tea left out: nobody drinks it\n`],
  ])("accepts code that has every step (%#)", (source) => expect(faults(source)).toEqual([]));

  it.each([
    ["nothing links to it", ""],
    ["nothing marks step 2.1, 2.2", entry("a", ["1-4"])],
    ["nothing marks step 3", entry("a", ["1", "2-3", "4"]) + entry("b", ["2", "2.1-2.2"], "2-3")],
    ["a.ts:5: there is no step 5", entry("a", ["1-4", "2.1-2.2", "5"])],
    ["step 4 is outside the range", entry("a", ["1-4", "2.1-2.2"]) + entry("b", ["3-4"], "3")],
    ["step 2 needs its reason", entry("a", ["1", "2 left out", "3-4"])],
    ["step 3 comes after step 4", entry("a", ["1-2", "2.1-2.2", "4", "3"])],
    ["of a, b, all but one must declare", entry("a", ["1-2", "2.1-2.2"]) + entry("b", ["3-4"])],
  ])("says: %s", (fault, source) => expect(faults(source)).toEqual([expect.stringContaining(fault)]));
});

describe("moving a pin", () => {
  const source = entry("a", ["1", "2-3", "4 erratum: 4 minutes"]) + entry("b", ["2", "2.1-2.2", "3"], "2-3");
  const moved = (now) => [renumber(source, { url, old: usual, now }), describeMove({ url, old: usual, now })];

  it("leaves the source as it is if no step has changed", () => expect(moved(usual)).toEqual([source, []]));

  it("renumbers marks and ranges around new steps, which stay unmarked", () => {
    const now = tea(
      "Fill.",
      "Boil.",
      ["If it is cold:", "Warm the pot.", "Swirl.", "Empty it."],
      "Pour.",
      "Wait.",
    );
    const [renumbered, report] = moved(now);
    expect(renumbered).toBe(
      entry("a", ["2", "3-4", "5 erratum: 4 minutes"]) + entry("b", ["3", "3.1, 3.3", "4"], "3-4"),
    );
    expect(report).toEqual(["tea: added 1, 3.2"]);
    expect(mapSteps({ url }, now, readStepMarks("a.ts", renumbered)).flatMap(faultsOf)).toEqual([
      "tea: nothing marks step 1, 3.2",
    ]);
  });

  it("follows a step that is moved or reworded, and names the reworded one", () => {
    const [renumbered, report] = moved(
      tea("Wait.", "Boil.", ["If it is cold:", "Heat the pot.", "Empty it."], "Pour."),
    );
    expect(renumbered).toBe(
      entry("a", ["2", "3-4", "1 erratum: 4 minutes"]) + entry("b", ["3", "3.1-3.2", "4"], "3-4"),
    );
    expect(report).toEqual(["tea: reworded 3.1"]);
  });

  it("gives the code of a removed step a number that fails the check", () => {
    const [renumbered, report] = moved(
      tea(["If it is cold:", "Warm the pot.", "Empty it."], "Pour.", "Wait."),
    );
    expect(renumbered).toContain("run(); // 0\n  run(); // 1-2\n");
    expect(report).toEqual(["tea: removed (old numbers) 1"]);
  });
});
