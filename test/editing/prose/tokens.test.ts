import { describe, expect, it } from "vitest";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { Terms } from "../../../src/editing/prose/terms.ts";
import { allTokens } from "../../../src/editing/prose/tokens.ts";
import { spec } from "../../support/checkout.ts";

const html = (step) =>
  readPassages(spec("fetch", `<div algorithm><p>To <dfn>brew</dfn>:\n<ol><li><p>${step}</ol></div>`)).at(-1)
    .steps[0];
const markdown = (step) =>
  readPassages(spec("tea", `<div algorithm>\nTo <dfn>brew</dfn>:\n\n1. ${step}\n</div>`)).at(-1).steps[0];
const shape = ({ tokens }) =>
  tokens.map(({ kind, text, name, type, value, term }) => [kind, text ?? name ?? term ?? `${type} ${value}`]);

describe("a step's tokens", () => {
  it("are the same in HTML and in Markdown", () => {
    const inHtml = html(
      'If <var>the pot</var>\'s <a for=pot lt=lid>cover</a> is "<code>on</code>" or `<code>OFF</code>`, <b>stop</b>. [[!TEA]]',
    );
    const inMarkdown = markdown('If |the pot|\'s [=pot/lid|cover=] is "`on`" or \\``OFF`\\`, stop.');
    expect(shape(inHtml)).toEqual(shape(inMarkdown));
    expect(shape(inHtml).filter(([kind]) => kind !== "word")).toEqual([
      ["variable", "the pot"],
      ["link", { scope: "pot", text: "lid", type: "dfn" }],
      ["literal", "string on"],
      ["literal", "bytes OFF"],
    ]);
    expect(inHtml.fingerprint).toBe(inMarkdown.fingerprint);
  });

  it("know their lines, inside links and lists too", () => {
    const { tokens, line } = html(
      "<a\nlt=x>Pour\n<var>a</var></a> if:\n<ul><li><var>b</var>\n\n<li><var>c</var></ul>",
    );
    expect(
      allTokens(tokens).flatMap((token) => (token.kind === "variable" ? token.line - line : [])),
    ).toEqual([2, 3, 5]);
  });

  it("give another fingerprint when only a link's target changes", () => {
    expect(html("<a for=list>Append</a>.").fingerprint).not.toBe(html("<a for=set>Append</a>.").fingerprint);
  });
});

describe("a link", () => {
  const terms = new Terms(
    readPassages(
      '<p>A <dfn for=pot>lid</dfn>, a <dfn for=jar>lid</dfn>, a <dfn for=pot lt="spout|nose">spout</dfn>, to <dfn>stir tea</dfn>.',
    ),
  );
  const names = (text, scope) => terms.namesOf({ text, scope, type: "dfn" });

  it("resolves by its scope and any of the definition's texts, however it is inflected", () => {
    expect([names("lids", "jar"), names("nose"), names("Stirring tea")]).toEqual([
      ["jar/lid"],
      ["pot/spout"],
      ["/stir tea"],
    ]);
  });

  it("resolves to nothing if it could mean two things", () => {
    expect(terms.find({ text: "lid", scope: undefined, type: "dfn" })).toBeUndefined();
  });
});
