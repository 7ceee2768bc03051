import { describe, expect, it } from "vitest";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { accountOfChanges } from "../../../src/editing/specs/account.ts";
import { changesBetween } from "../../../src/editing/specs/changes.ts";
import { readStepMarks } from "../../../src/editing/specs/step-marks.ts";

const spec = { shortname: "tea", url: "https://tea.example/" };

const pin = `<p>A <dfn>pot</dfn> has:
<dl><dt><dfn for=pot>lid</dfn><dd>A boolean.</dl>
<p>A pot has a <dfn for=pot>water level</dfn>, a number.
<p>A cup <dfn for=cup>is full</dfn> if it spills.
<div algorithm><p>To <dfn id=brew>brew</dfn> a <var>request</var>:
<p>It can be <dfn>paused</dfn>.
<ol>
 <li><p>Set the <a for=pot>water level</a> to 3.
 <li><p>If the garden is open:
  <ol><li><p>Pick some mint from the bed.<li><p>Wash the leaves.</ol>
 <li><p>If the queue <a for=list>is full</a>, then wait for \`<code>a b</code>\`.
 <li><p>Connect the kettle, with these caveats:
  <ul><li><p>For HTTP/3, use the red lead.<li><p>If it sparks, return failure.</ul>
 <li><p>If <var>request</var>'s mode is "<code>webtransport</code>", then ring the bell.
 <li><p>Pour it out into the <a>mug</a>.
</ol></div>`;

const code = `brew.spec = "https://tea.example/#brew";
export function brew(pot) {
  pot.waterLevel = 3; // 1
  // 2 left out: no garden
  boil(); // 3-4
  // 5 left out: WebSocket
  pour(); // 6 erratum: we stir first
}
boil.spec = "https://tea.example/#brew";
boil.steps = "3-4";
export function boil() {
  wait(); // 3
  connect(); // 4
}`;

const index = {
  marked: readStepMarks("a.ts", code).map((one) => ({ ...one, holders: [one.entry] })),
  links: { "https://tea.example/#pot": [{ place: "pot.ts:1", isHome: true }] },
  algorithms: { brew: { key: "a#brew" } },
  declarations: { "a#brew": { parts: [code] } },
};

function account(edit, base = pin) {
  const [old, now, atPin] = [base, edit(base), pin].map(readPassages);
  return accountOfChanges(spec, old, now, index, atPin);
}

const swap = (from, to) => (text) => text.replace(from, to);
const before = (step, added) => swap(`<li><p>${step}`, `<li><p>${added}<li><p>${step}`);
const brief = ({ steps }) =>
  steps.map((step) =>
    `${(step.after ?? step.before).number} ${step.how}: ${step.standing} ${step.algorithms}`.trim(),
  );

describe("the account of a changed step", () => {
  it.each([
    ["names the smallest part", swap("then wait", "then sleep"), ["3 reworded: implemented boil"]],
    ["knows an erratum", swap("Pour it out", "Tip it out"), ["6 reworded: erratum brew"]],
    ["knows a step that is left out", swap("some mint", "some sage"), ["2.1 reworded: left out brew"]],
    ["leaves a new substep out with its parent", before("Wash", "Shake."), ["2.2 added: left out"]],
    ["places a new step beside its neighbours", before("Connect", "Hum."), ["4 added: new boil"]],
    ["finds a removed step", swap(/<li><p>Set the.*/, ""), ["1 removed: implemented brew"]],
    ["leaves out a caveat about a transport", swap("red lead", "blue lead"), ["4 reworded: left out"]],
    ["keeps the other caveats", swap("sparks", "smokes"), ["4 reworded: implemented boil"]],
    [
      "leaves out a new step that is only for sockets",
      before("Connect", 'If <var>request</var>\'s mode is "webtransport":<ol><li><p>Hum.</ol>'),
      ["4 added: left out", "4.1 added: left out"],
    ],
    [
      "keeps one that is for other modes too",
      before("Connect", 'If <var>request</var>\'s mode is "webtransport" or "cors", then hum.'),
      ["4 added: new boil"],
    ],
    ["sees a condition widen to reach the model", swap("webtransport", "cors"), ["5 reworded: new brew"]],
    [
      "sees a step move out from under one that is left out",
      swap("<li><p>Wash the leaves.</ol>", "</ol><li><p>Wash the leaves."),
      ["3 moved: new brew"],
    ],
    [
      "tells a reworded step from the new one beside it",
      swap("<li><p>Pour it out", "<li><p>Hum.<li><p>Pour it all out"),
      ["6 added: new brew", "7 reworded: erratum brew"],
    ],
  ])("%s", (_, edit, expected) => expect(account(edit).flatMap(brief)).toEqual(expected));

  it("gives the number at the pin, on a branch that is older", () => {
    const [{ steps }] = account(swap("then wait", "then sleep"), pin.replace(/<li><p>Set the.*/, ""));
    expect(steps).toMatchObject([{ after: { number: "2" }, pinned: "3", algorithms: ["boil"] }]);
  });

  it("finds steps that follow a lesser definition, in a text with no <div algorithm>", () => {
    const changes = account(swap("then wait", "then sleep"), pin.replace("<div algorithm>", ""));
    expect(changes.flatMap(brief)).toEqual(["3 reworded: implemented boil"]);
  });

  it("gives a passage no code if all of its changed steps are left out", () => {
    expect(account(swap("some mint", "some sage"))).toMatchObject([
      { standing: "left out", reason: "no garden", algorithms: [] },
    ]);
  });
});

describe("the account of a changed definition", () => {
  it("leaves out a field that only steps outside the model use", () => {
    const edit = (text) =>
      text
        .replace("</dl>", "<dt><dfn for=pot>sprig</dfn><dd>A leaf.</dl>")
        .replace("mint", "<a for=pot>sprig</a>");
    expect(account(edit).map(({ standing }) => standing)).toEqual(["left out", "left out"]);
  });

  it("knows a field that the model's code uses", () => {
    expect(account(swap("a number", "an integer"))).toMatchObject([
      { standing: "implemented", usedBy: ["brew"] },
    ]);
  });
});

describe("what counts as a change", () => {
  const changes = (edit) => changesBetween(readPassages(pin), readPassages(edit(pin)));

  it("a link that leads elsewhere under the same words", () => {
    expect(changes(swap("for=list", "for=cup"))).toMatchObject([
      { how: "changed", steps: [{ links: [{ text: "is full", from: "list/is full", to: "cup/is full" }] }] },
    ]);
  });

  it("white space inside a literal", () =>
    expect(changes(swap("a b<", "ab<"))).toMatchObject([{ how: "changed" }]));

  it.each([
    ["a word that becomes a link", swap("the queue", "the <a>queue</a>")],
    ["a link that drops a `for` which it did not need", swap("<a for=pot>water", "<a>water")],
    ["a link into another spec that gains its `for`", swap("<a>mug", "<a for=shelf>mug")],
    ["the shorthand for a link", swap("<a for=list>is full</a>", "[=list/is full=]")],
  ])("not %s", (_, edit) => expect(changes(edit)).toMatchObject([{ how: "editorial" }]));
});
