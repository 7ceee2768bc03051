import { describe, expect, it } from "vitest";
import { loadPatchFile } from "../../../src/runner/patches/file.ts";
import { draft, keepalive, linesOf, list, outcomes, redirect, saved, stamp } from "./support.ts";

const riddle = "If the moon is full, then howl at |request|.";
const withRiddle = (words = riddle) => ({ 8: (text) => [words, text] });
const code = '  if (request.keepalive)   return networkError("proposal").error; // mine';
const fill = ({ text }, lines = code) =>
  text.replace(/^ *\/\/ TODO[^]*?(?=^ *\/\/ end of hole)/m, `${lines}\n`);

describe("a hole", () => {
  it("shows the step's text and the reason, and is counted", async () => {
    const result = await redirect(withRiddle());
    expect(outcomes(result)).toEqual(["8 added: hole"]);
    expect(linesOf(result, result.holes[0].lines)).toMatch(
      /^ *\/\/ hole .*> If the moon is full.*TODO.*because.*end of hole$/s,
    );
    expect(result.hasChanges).toBe(false);
  });

  it("keeps the older code of a step that was reworded", async () => {
    const result = await redirect({ 9: (text) => text.replace("barred", "quite barred") });
    expect(linesOf(result, result.holes[0].lines)).toContain('return refusal("redirect-userinfo");');
  });

  it("keeps the code of a removed step whose replacement has no translation", async () => {
    const result = await redirect({ 9: () => ["Howl.", "Howl again."] });
    expect(result.holes).toHaveLength(1);
    expect(result.text.match(/redirect-userinfo/g)).toHaveLength(2);
  });

  it("stands for a call of a new algorithm until that algorithm's own holes are filled", async () => {
    const more = `<div algorithm><p>To <dfn>howl</dfn>, given a [=/request=] |request|:${list("Make a noise.")}</div>`;
    const edits = { 8: (text) => ["[=Howl=] given |request|.", text] };
    const first = await redirect(edits, { more });
    expect(first.holes).toHaveLength(2);
    expect(first.text).not.toContain("ua.howl(");
    const previous = first.text.replace(
      /(Make a noise\.\n)[^]*?( *\/\/ end of hole)/,
      "$1  request.keepalive = true;\n$2",
    );
    const second = await redirect(edits, { more, previous });
    expect(second.holes).toEqual([]);
    expect(second.text).toContain("ua.howl(request); // 8");
  });

  it("stands for other words of an algorithm, and loads", async () => {
    const result = await draft(redirect.text(), redirect.text().replace(":", ", unless it rains:"));
    expect(result.holes).toMatchObject([{ step: "" }]);
    expect(await loadPatchFile(saved(result))).toMatchObject({ id: "draft" });
  });
});

describe("a filled hole", () => {
  it("survives as it was written when steps are renumbered, with the imports that it needs", async () => {
    const previous = fill(await redirect(withRiddle()));
    const result = await redirect({ ...withRiddle(), 7: (text) => [stamp, text] }, { previous });
    expect(outcomes(result)).toEqual(["7 added: translated", "9 added: filled"]);
    expect(result).toMatchObject({ holes: [], dropsEdits: false, hasChanges: true });
    expect(result.text).toContain(`\n${code}\n`);
    expect(result.text).toMatch(/import \{[^}]*networkError/);
  });

  it("is written back even if it waits in a plain function, or declares a name again", async () => {
    const odd = "  const request = yield* elsewhere();";
    const result = await redirect(withRiddle(), { previous: fill(await redirect(withRiddle()), odd) });
    expect(result.text).toContain(`\n${odd}\n`);
  });

  it("makes a generator of a new algorithm if it waits", async () => {
    const more = `<div algorithm><p>To <dfn>howl</dfn>, given a [=/request=] |request|:${list("Make a noise.")}</div>`;
    const edits = { 12: (text) => ["[=Howl=] given |request|.", text] };
    const previous = (await redirect(edits, { more })).text.replace(
      /(Make a noise\.\n)[^]*?( *\/\/ end of hole)/,
      "$1  yield* ua.corsPreflightFetch(request);\n$2",
    );
    const { text } = await redirect(edits, { more, previous });
    expect(text).toContain("function* howl(");
    expect(text).toContain("yield* ua.howl(request); // 12");
  });

  it("may be empty", async () => {
    const previous = fill(await redirect(withRiddle()), "");
    expect((await redirect(withRiddle(), { previous })).holes).toEqual([]);
  });

  it("gives its variables to the steps after it", async () => {
    const edits = {
      8: (text) => ["Let |isFull| be the state of the moon.", `If |isFull| is true, then ${stamp}`, text],
    };
    const first = await redirect(edits);
    expect(first.holes).toHaveLength(2);
    const second = await redirect(edits, {
      previous: fill(first, "  const isFull: boolean = request.keepalive;"),
    });
    expect(outcomes(second)).toEqual(["8 added: filled", "9 added: translated"]);
  });

  it("opens again with the code in sight when its words change, and closes when they change back", async () => {
    const previous = fill(await redirect(withRiddle()));
    const changed = await redirect(withRiddle(riddle.replace("full", "new")), { previous });
    expect(changed.holes).toMatchObject([{ hasEarlierCode: true }]);
    expect(changed.notes).toEqual([expect.stringContaining("has changed")]);
    const again = await redirect(withRiddle(riddle.replace("full", "new")), { previous: changed.text });
    expect(again.text).toBe(changed.text);
    expect((await redirect(withRiddle(), { previous: again.text })).text).toContain(`\n${code}\n`);
  });

  it("is kept at the end of the file when its step has gone", async () => {
    const previous = fill(await redirect(withRiddle()));
    const edits = withRiddle(`If ${keepalive}, then return a [=network error=].`);
    const result = await redirect(edits, { previous });
    expect(result.text.trimEnd().split("\n").at(-1)).toBe(`// | ${code.trim()}`);
    expect((await redirect(edits, { previous: result.text })).text).toBe(result.text);
  });
});

describe("the rest of the previous file", () => {
  it("keeps the editor's own code at its end", async () => {
    const own = "function isFull() {\n  return true;\n}\n";
    const result = await redirect(withRiddle(), { previous: (await redirect(withRiddle())).text + own });
    expect(result.text.endsWith(own)).toBe(true);
    expect(result.dropsEdits).toBe(false);
  });

  it("is reported if it was edited anywhere else", async () => {
    const previous = (await redirect(withRiddle())).text.replace("redirectCount++", "redirectCount += 2");
    expect((await redirect(withRiddle(), { previous })).dropsEdits).toBe(true);
  });
});
