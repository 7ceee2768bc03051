import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { BadInput } from "../../src/scenario/bad-input.ts";
import { loadScenarioFile, loadScenarioText, loadScenarioValue } from "../../src/scenario/load.ts";
import { scratch } from "../support/scratch.ts";

const load = (text) => loadScenarioText(text, "a.yaml")[0].scenario;
const step = (text) => load(`steps:\n  - ${text}`).steps[0];

const clean = `name: Grüße
routes:
  POST https://log.example/*: { status: 204, delay: 5s }
steps:
  - open: https://shop.example/
  - { fetchLater: /visit, method: POST, body: { bytes: 64KiB } }
  - expect: { request: "*", count: 1 }
`;
const meaning = {
  name: "Grüße",
  routes: [{ method: "POST", url: "https://log.example/*", responses: [{ status: 204, delay: 5000 }] }],
  steps: [
    { verb: "open", url: "https://shop.example/" },
    { verb: "fetchLater", url: "/visit", method: "POST", body: { bytes: 65536 } },
    { verb: "expect", that: { subject: "request", url: "*", count: 1 } },
  ],
};

describe("an ordinary file", () => {
  it.each(
    Object.entries({
      "as it is": clean,
      "with a byte-order mark": `\uFEFF${clean}`,
      "with CRLF": clean.replaceAll("\n", "\r\n"),
      "with CR": clean.replaceAll("\n", "\r"),
      "in UTF-16LE": Buffer.from(`\uFEFF${clean}`, "utf16le"),
      "in UTF-16BE": Buffer.from(`\uFEFF${clean}`, "utf16le").swap16(),
      "in UTF-16 without a mark": Buffer.from(clean, "utf16le"),
      "as JSON with tabs": JSON.stringify(parse(clean), null, "\t"),
      "with comments and markers": `# one\n---\n${clean}---\n# two\n`,
      "with empty keys": clean.replace("delay: 5s", "delay: 5s, headers: , body: null"),
      "with empty sections": `format: 1\nagent:\n${clean}`,
      "with spaced units and quoted numbers": clean
        .replace("5s", "5 s")
        .replace("64KiB", "64 kib")
        .replace("204", '"204"'),
      "with anchors and merge keys": `x-a: &a { status: 500, delay: 5s }\n${clean.replace("delay: 5s", "<<: *a")}`,
    }),
  )("reads the same %s", (_, content) => {
    const loaded = loadScenarioFile(join(scratch({ "my file.yml": content }), "my file.yml"));
    expect(loaded.map(({ scenario }) => scenario)).toEqual([meaning]);
  });

  it("reads the same as a value", () => expect(loadScenarioValue(parse(clean)).scenario).toEqual(meaning));

  it("may hold several scenarios, named after the file", () => {
    const loaded = loadScenarioText("steps: []\n---\nsteps: [quit]", "dir/a.yaml");
    expect(loaded.map(({ source }) => source.name)).toEqual(["a (1)", "a (2)"]);
    expect(loaded[1].source.locateStep(0)).toMatchObject({ line: 3, column: 9, length: 4 });
  });

  it("keeps the spelling of a number that is text, but not of one that is JSON", () => {
    expect(step("{ fetch: /, headers: { A: 1.10, B: 007, C: True, D: 5 }, body: 1e3 }")).toMatchObject({
      headers: { A: "1.10", B: "007", C: "True", D: "5" },
      body: "1e3",
    });
    expect(step("{ eval: x, returns: { body: 1.50 } }").returns).toEqual({ body: 1.5 });
  });

  it("finds body files beside itself, and keeps bytes that are not text", () => {
    const folder = scratch({
      "in/a.yaml":
        "routes: { '*': { body: { file: ../b.bin } } }\nsteps: [{ fetch: /, body: { file: é.txt } }]",
      "in/é.txt": "héllo",
      "b.bin": Buffer.from([0xff, 0]),
    });
    const [{ scenario }] = loadScenarioFile(join(folder, "in/a.yaml"));
    expect([scenario.steps[0].body, scenario.routes[0].responses[0].body]).toEqual([
      "héllo",
      { base64: "/wA=" },
    ]);
  });

  it("leaves a page's values for the API to judge", () => {
    expect(
      step('{ fetchLater: "http://[", mode: odd, headers: { "a b": "\\n" }, activateAfter: -1 }'),
    ).toEqual({
      verb: "fetchLater",
      url: "http://[",
      mode: "odd",
      headers: { "a b": "\n" },
      activateAfter: -1,
    });
    expect(step("{ fetchLater: /, activateAfter: soon }").activateAfter).toBeNaN();
    expect(step("{ fetchLater: /, activateAfter: .inf }").activateAfter).toBe(Infinity);
  });

  it("writes out repeats, which keep the number of their step", () => {
    const [{ scenario, source }] = loadScenarioText(
      "steps:\n- offline\n- repeat: 2\n  counter: n\n  steps:\n  - { iframe: /$n/$name, as: f$n }",
    );
    expect(scenario.steps.slice(1)).toEqual([
      { verb: "iframe", url: "/1/$name", as: "f1" },
      { verb: "iframe", url: "/2/$name", as: "f2" },
    ]);
    expect([source.stepNumber(2), source.locateStep(2, "as").line]).toEqual([2, 6]);
  });
});

describe("a bad file", () => {
  it.each([
    ["", "1:1: this file holds no scenario"],
    ["- open: x", '1:1: a scenario is a map with "steps", but this is a list'],
    ["name: a", '1:1: a scenario needs "steps"'],
    ["format: 2\nnew: 1", "1:9: this file is in format 2, and this version of uasim reads format 1"],
    ["```yaml\nsteps: []\n```", "1:1: this line is a Markdown fence"],
    ['// note\n{\n  "steps": []\n}', "1:1: a comment starts with #"],
    ["steps:\u00a0[]", "1:7: this is a no-break space"],
    ["steps:\n\u00a0\u00a0- quit", "2:1: this is a no-break space"],
    [
      "routes: { '*': { headers: { Vary: Origin, Cookie } } }",
      '1:43: "Cookie" has no value; inside { } a comma ends a value',
    ],
    ["step: []", '1:1: unknown key "step"; did you mean "steps"?'],
    ["steps: []\nsteps: []", '2:1: duplicate key "steps"; it is also on line 1'],
    ["steps:\n\t- quit", "2:1: YAML is indented with spaces"],
    ["routes:\n  *: {}", '2:6: a * starts an alias in YAML; write "*" in quotes'],
    ["steps: &a [*a]", "1:12: this alias lies inside the value that it stands for"],
    ["steps: !include more.yaml", "1:8: Unresolved tag: !include"],
    ["steps: [{ fetchlater: /a }]", '1:11: unknown verb "fetchlater"; did you mean "fetchLater"?'],
    [
      "steps: [{ fetch: /a, close: tab }]",
      '1:22: a step has one verb, but this has both "fetch" and "close"',
    ],
    ["steps: [{ fetch: /a, keepAlive: true }]", '1:22: unknown key "keepAlive"; did you mean "keepalive"?'],
    ["steps: [{ fetch: /a, keepalive: 2 }]", "1:33: expected true or false, but found 2"],
    [
      "steps: [{ fetch: /a, body: { bytes: 64KB } }]",
      '1:37: "64KB" could count in 1000s or 1024s; write 64KiB',
    ],
    ["steps: [{ fetch: /a, body: { file: none } }]", "1:36: cannot read"],
    [
      "steps: [{ fetch: /a, body: { user: 1 } }]",
      '1:30: unknown key "user"; the choices are bytes, file, base64, json, serviceWorker. For JSON',
    ],
    [
      "steps: [{ open: shop.example }]",
      '1:17: "shop.example" has no scheme; did you mean "https://shop.example"?',
    ],
    ["steps: [{ open: localhost:3000/a }]", '1:17: "localhost:3000/a" has no scheme'],
    ["steps: [{ wait: soon }]", '1:17: "soon" is not a duration'],
    ["steps: [{ wait: -1 }]", "1:17: a duration cannot be negative"],
    ["steps: [{ control: a }]", '1:9: "operation" is missing'],
    ["steps:\n- click: #buy", "2:3: expected text or a number, but found nothing; a # starts a comment"],
    ["steps: [{ load: /a, element: imgg }]", '1:30: "imgg" is not a value of "element"; did you mean "img"?'],
    ["steps: [{ expect: { reqeust: x } }]", '1:21: unknown subject "reqeust"; did you mean "request"?'],
    ["steps: [{ expect: { request: /a } }]", '1:30: "/a" is not an absolute URL'],
    ["steps: [{ expect: { fetch: a, body: { matches: ( } } }]", "1:48: Invalid regular expression"],
    ["routes: { a.example: {} }", '1:11: "a.example" has no scheme'],
    [
      "routes: { '**/api': {} }",
      '1:11: "**/api" has no scheme or host; for any of them, write "*://*/**/api"',
    ],
    ["routes: { https://bü*.example/: {} }", '1:11: "https://bü*.example/" is not a valid URL'],
    [`routes: { https://a.b/${"*a".repeat(33)}: {} }`, "1:11: a pattern with a * before its end may have 32"],
    ["routes: { https://*.b/*: { dir: . } }\nsteps: []", "1:28: a folder stands at one place"],
    ["steps: [{ expect: { request: GET https://a.b/ } }]", '1:30: "GET https://a.b/" starts with a method'],
    [
      "steps: [{ expect: { request: '*', nth: every } }]",
      '1:40: 1 is the first match, -1 the last, and "all"',
    ],
    ["routes: { '*': { staus: 1 } }", '1:18: unknown key "staus"; did you mean "status"?'],
    ["routes: { '*': [{}, { status: 99 }] }", "1:31: expected a whole number, from 200 to 999"],
    ["routes: { '*': { headers: { a b: 1 } } }", '1:29: "a b" is not a header name'],
    ["routes: { '*': { headers: { a: \"1\\nb: 2\" } } }", "1:32: a header value cannot hold a line break"],
    [
      "steps: []\nroutes: { 'https://a.b': , 'https://a.b/': }",
      '2:28: this route is the same as "https://a.b"',
    ],
    ["schedule: [{ choose: a, option: x }]", "1:33: expected a whole number"],
  ])("%j is refused at %s", (text, message) => expect(() => load(text)).toThrow(`a.yaml:${message}`));

  it("in a legacy encoding is refused at the first such letter", () => {
    const file = join(scratch({ "a.yaml": Buffer.from(clean, "latin1") }), "a.yaml");
    expect(() => loadScenarioFile(file)).toThrow("a.yaml:1:9: this is not UTF-8 or UTF-16 text");
  });

  it("in UTF-16 is refused where a character has been cut", () => {
    const file = join(
      scratch({ "a.yaml": Buffer.from("\uFEFFname: a\uD83D\nsteps: []", "utf16le") }),
      "a.yaml",
    );
    expect(() => loadScenarioFile(file)).toThrow("a.yaml:1:8: this is not UTF-8 or UTF-16 text");
  });

  it("is refused past a limit", () => {
    const aliases = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join(
      "\n",
    );
    expect(() => load(`x-0: &a0 ${"x".repeat(10_000)}\n${aliases}`)).toThrow(
      "with its aliases and repeats written out",
    );
    for (const text of [`"${"a".repeat(9_000_000)}"`, `|\n${" a\n".repeat(1_100_000)}`])
      expect(() => load(`description: ${text}`)).toThrow("1000000 tokens at most");
    expect(() => load(`steps: ${"[".repeat(100_000)}`)).toThrow("values may nest 100 deep at most");
    expect(() => step("{ repeat: 1000, steps: [{ repeat: 1000, steps: [quit] }] }")).toThrow(
      "100000 steps at most",
    );
    expect(() => step("{ fetch: /, body: { bytes: 1GiB } }")).toThrow(
      "a body may have 67108864 bytes at most",
    );
  });

  it("never gives any error but BadInput, however it is damaged", () => {
    const pieces = fc.constantFrom(
      ...Array.from("{}[]:,-&*!|>'\"#?% \n\t0"),
      "<<: ",
      "null",
      "&a ",
      "*a",
      "---\n",
      "repeat: 2",
      "? ",
    );
    const edit = fc.tuple(fc.nat(clean.length), fc.nat(12), pieces);
    const damaged = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      try {
        load(
          edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), clean),
        );
      } catch (error) {
        expect(error).toBeInstanceOf(BadInput);
        expect(error.place.line).toBeGreaterThan(0);
      }
    });
    fc.assert(damaged, { seed: 1, numRuns: 1000 });
  });
});
