import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadCodeIndex } from "../../src/editing/code-index.ts";
import { readPassages } from "../../src/editing/prose/passages.ts";
import { brokenLinks } from "../../src/editing/specs/coverage.ts";
import { folded } from "../../src/editing/specs/folded.ts";
import { pinnedSpecs, readOutline } from "../../src/editing/specs/pinned.ts";
import { livingAlgorithms } from "../../src/model.ts";
import { checkout, git, spec } from "../support/checkout.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const html = spec(
  "fetch",
  `<h2 id=made-up>Made up</h2>
<p>A <dfn>lucky number</dfn> is 7.

<div algorithm>
<p>To <dfn id=concept-cors-check>pass the gate</dfn>:
<ol>
 <li><p>Let <var>n</var> be a <a>lucky number</a> of one's own choosing.
 <li><p>If <var>n</var> is odd:
  <ol><li><p>Knock.</ol>
 <li><p>Go in.
  <p class=note>Wipe your feet.
</ol>
</div>

<p>When a <dfn for=kettle>whistle</dfn> sounds:
<ol><li><p>Make tea.</ol>
`,
);

const markdown = spec(
  "fetch-metadata",
  `Sites {#sec-fetch-site-header}
-----

Prose about \`<iframe>\`.

<div algorithm>
  To <dfn abstract-op lt="sort">sort the post</dfn> for |a house|:

  1. Take the [=post/pile=].
      1. Square it
         with both hands.

      Note: Gently.
  1. Deal it out.
</div>
`,
);

/** What drift says once the working tree has this edit. */
async function driftAfter(source, edit, ...flags) {
  const folder = checkout({ "a.bs": source, "review-drafts/old.bs": source });
  writeFileSync(join(folder, "a.bs"), edit(source));
  return uasim("drift", folder, "--from", "HEAD", ...flags);
}

async function changesAfter(source, edit) {
  const { specs } = JSON.parse((await driftAfter(source, edit, "--json")).stdout);
  expect(specs).toHaveLength(1);
  return specs[0].changes;
}

describe("uasim drift", () => {
  it("names a changed algorithm, its steps, where it is modelled, and what to eject", async () => {
    const { stdout, status } = await driftAfter(html, (text) => text.replace("Knock.", "Ring."));
    expect(stdout).toMatch(
      /pass the gate \(changed, a\.bs:9\)\n.*#concept-cors-check\n +step 2\.1 .*reworded: .*corsCheck.*\n +- Knock\.\n +\+ Ring\.\n +corsCheck +src\/fetch\/cors\.ts:\d+/,
    );
    expect(stdout).toMatch(/point at nothing\n[^]*#concept-main-fetch/);
    expect(stdout).not.toMatch(/point at nothing\n[^]*#concept-cors-check/);
    expect(stdout).toMatch(/see what it does: uasim review \S+ --from HEAD\n/);
    expect(stdout).toMatch(/Next: uasim eject corsCheck --out proposal\.ts\n$/);
    expect(status).toBe(1);
  });

  it.each([
    [
      "rewrapping",
      html,
      (text) =>
        text
          .replace("be a <a>lucky number", "be\n   a <a>lucky\n   number")
          .replaceAll("<li><p>", "<li>\n<p>"),
      [],
    ],
    ["line ends", html, (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`, []],
    [
      "rewrapped Markdown",
      markdown,
      (text) => text.replace("it\n         with", "it with").replace("      1.", "    1."),
      [],
    ],
    ["a note", html, (text) => text.replace("feet", "boots"), [{ how: "editorial", name: "pass the gate" }]],
    [
      "a Markdown note",
      markdown,
      (text) => text.replace("Gently", "Firmly"),
      [{ how: "editorial", name: "sort" }],
    ],
    [
      "a step that moves inward",
      markdown,
      (text) => text.replace("  1. Deal", "      1. Deal"),
      [{ how: "changed", algorithms: ["secFetchSite"] }],
    ],
    [
      "steps outside a <div algorithm>",
      html,
      (text) => text.replace("tea", "coffee"),
      [{ id: "kettle-whistle", kind: "algorithm", modelled: false }],
    ],
    [
      "a term that a modelled algorithm uses",
      html,
      (text) => text.replace("is 7", "is 8"),
      [{ kind: "definition", usedBy: ["corsCheck"] }],
    ],
    ["a new algorithm", html, (text) => `${text}<p>To <dfn>rest</dfn>, sit.`, [{ how: "added", id: "rest" }]],
    [
      "a removed one",
      html,
      (text) => text.replace(/<p>When[^]*/, ""),
      [{ how: "removed", id: "kettle-whistle" }],
    ],
    [
      "a new id",
      html,
      (text) => text.replace("id=concept-cors-check", "id=gate"),
      [{ how: "editorial", algorithms: ["corsCheck"] }],
    ],
  ])("judges %s", async (_, source, edit, changes) => {
    expect(await changesAfter(source, edit)).toMatchObject(changes);
  });

  it("compares two commits, in a bare repository too", async () => {
    const folder = checkout({ "a.bs": html });
    writeFileSync(join(folder, "a.bs"), html.replace("Knock", "Ring"));
    git(folder, "commit", "-am", "Ring");
    git(folder, "clone", "--bare", ".", "bare");
    expect((await uasim("drift", join(folder, "bare"), "--from", "HEAD^")).stdout).toContain("+ Ring.");
    expect((await uasim("drift", join(folder, "a.bs"), "--from", "HEAD", "--to", "HEAD^")).stdout).toContain(
      "+ Knock.",
    );
  });

  it.each([
    [() => [checkout({ "a.bs": html })], "the checkout lacks 586cd2a"],
    [() => [checkout({ "a.bs": spec("other", "") })], "say where to start with --from"],
    [() => [checkout({ "a.bs": html }), "--from=--output=x"], "has no commit"],
    [() => [checkout({ "a.txt": "" })], "has no Bikeshed source"],
    [() => [scratch({ "a.bs": html })], "git cannot read"],
    [() => ["no/such/folder"], "no such file or folder"],
  ])("refuses bad input (%#)", async (args, message) => {
    expect(await uasim("drift", ...args())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

it.each([
  ['<dfn for="a thing" lt="go, now|went">x</dfn>', ["a-thing-go-now"]],
  ["<dfn method for=Thing><code>runFast(<var>a</var>)</code></dfn>", ["dom-thing-runfast"]],
  [
    "<dfn http-header id=new oldids=old,older>A</dfn> <dfn http-header>B-C</dfn>",
    ["new", "old", "older", "http-headerdef-b-c"],
  ],
  [
    "<pre class=idl>dictionary D { long a = 1; };\ninterface I { Promise&lt;D> f(D d); };</pre>",
    ["dictdef-d", "dom-d-a", "i", "dom-i-f"],
  ],
  ["## Some title ## {#given}\n<h3>No Id</h3>", ["given", "no-id"]],
])("works out the ids that Bikeshed gives to %s", (source, ids) => {
  expect(readPassages(source).flatMap(({ anchors }) => anchors)).toEqual(ids);
});

describe.each(pinnedSpecs)("the outline of $title", (pinned) => {
  it("has the target of every link of ours", async () => {
    expect(brokenLinks(pinned, readOutline(pinned), await loadCodeIndex())).toEqual([]);
  });

  it("has every passage that is said to be folded into something that exists", () => {
    const keys = readOutline(pinned).map(({ key }) => key);
    const faults = Object.entries(folded[pinned.shortname] ?? {}).filter(
      ([holder, held]) =>
        !(holder in livingAlgorithms || existsSync(holder)) || held.some((key) => !keys.includes(key)),
    );
    expect(faults).toEqual([]);
  });
});
