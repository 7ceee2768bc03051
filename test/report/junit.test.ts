import { JSDOM } from "jsdom";
import { describe, expect, it } from "vitest";
import { formatJUnit } from "../../src/report/junit.ts";
import { differsInChromium, failedCase, hostileCase } from "./sample-cases.ts";

/** jsdom's XML parser throws at anything that is not well formed. */
const parse = (cases) =>
  new JSDOM(formatJUnit("uasim run", cases), { contentType: "text/xml" }).window.document;
const attributes = (element) =>
  Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value]));

describe("JUnit XML", () => {
  it("has a suite for each file, and counts failures apart from bad input", () => {
    const passed = { ...failedCase, verdict: "passed", problems: [] };
    const refused = { ...failedCase, file: "other.yaml", verdict: "error" };
    const document = parse([passed, failedCase, refused]);
    expect([...document.querySelectorAll("testsuites, testsuite")].map(attributes)).toEqual([
      { name: "uasim run", tests: "3", failures: "1", errors: "1" },
      { name: "tests/beacon.yaml", tests: "2", failures: "1", errors: "0" },
      { name: "other.yaml", tests: "1", failures: "0", errors: "1" },
    ]);
    const kinds = [...document.querySelectorAll("testcase")].map((test) => test.firstElementChild?.tagName);
    expect(kinds).toEqual([undefined, "failure", "error"]);
  });

  it("tells a failure with its line, reason and link", () => {
    const failure = parse([failedCase]).querySelector("failure");
    expect(attributes(failure.parentElement)).toMatchObject({
      name: "A beacon arrives",
      file: "tests/beacon.yaml",
      line: "7",
    });
    expect(failure.textContent.split("\n")).toEqual([
      "step 3: count: expected 1, but found 0",
      "  tests/beacon.yaml:7:3",
      "  7 |   count: 1",
      "    |   ^^^^^",
      "  the browser is offline [offline]",
      "    https://fetch.spec.whatwg.org/#x",
    ]);
  });

  it("gives each test a name of its own, and leaves those alone that have one", () => {
    const named = [
      ["a", "x"],
      ["a", "x"],
      ["a (2)", "x"],
      ["a", "y"],
      ["a", "y"],
      ["b\ud800", "y"],
      ["b\ud801", "y"],
    ];
    const document = parse(named.map(([name, file]) => ({ ...failedCase, name, file })));
    expect([...document.querySelectorAll("testcase")].map((test) => test.getAttribute("name"))).toEqual([
      "a",
      "a (3)",
      "a (2)",
      "a (y)",
      "a (y) (2)",
      "b\ufffd",
      "b\ufffd (2)",
    ]);
  });

  it("tells of a browser that would fail a test, which still passes", () => {
    const { children } = parse([differsInChromium]).querySelector("testcase");
    expect([...children].map(({ tagName, textContent }) => [tagName, textContent])).toEqual([
      [
        "system-out",
        expect.stringMatching(/^would fail in chromium, at step 3\n[^]*expected 1, but found 0/),
      ],
    ]);
  });

  it("counts an interruption as an error", () => {
    const document = parse([{ ...failedCase, verdict: "interrupted" }]);
    expect([
      document.documentElement.getAttribute("errors"),
      document.querySelectorAll("error").length,
    ]).toEqual(["1", 1]);
  });

  it("keeps any text as text", () => {
    const document = parse([hostileCase]);
    const tags = [...document.querySelectorAll("*")].map(({ tagName }) => tagName);
    expect(tags).toEqual(["testsuites", "testsuite", "testcase", "failure", "system-out"]);
    expect(document.querySelector("testcase").getAttribute("name")).toContain(
      `]]></title><img src=x onerror="alert(1)">&amp;'\\n`,
    );
  });
});
