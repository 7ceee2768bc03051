import { expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

it("awaits a script's value with the clock running, and compares it as JSON", async () => {
  const { requests } =
    await holds(`eval: "new Promise((done) => setTimeout(done, 250, { b: [undefined], a: -0 }))", returns: { a: 0, b: [null] }
    eval: "undefined", returns: null
    eval: "Promise.reject(new RangeError())", throws: RangeError
    fetch: /after`);
  expect(requests.at(-1).time).toBe(250);
});

it("gives the element verbs real elements when there is a DOM", () =>
  holds(`iframe: https://b.example/, as: ad, sandbox: true
    load: /logo.png, as: logo
    link: /next, as: next
    rules: { prefetch: [{ where: { href_matches: /next } }] }, as: rules
    eval: "[...document.body.children].map((element) => element.localName)", returns: [iframe, img, a, script]
    expect: { load: logo, state: loaded }
    navigate: https://c.example/, in: ad, by: parent
    expect: { document: ad, url: https://c.example/, origin: "null" }
    remove: ad
    eval: frames.length, returns: 0
    click: next
    expect: { document: tab, source: prefetch }`));

it("fails a script that returns something else, throws or never settles", async () => {
  const { failures } = await play(`eval: 1 + 1, returns: "2"
    eval: missing()
    eval: "setInterval(() => {}, 60000); new Promise(() => {})"`);
  expect(failures.map(({ mismatches }) => mismatches[0].message)).toEqual([
    'expected the script to return "2", but it returned 2',
    "eval threw ReferenceError: missing is not defined",
    "the script's promise did not settle",
  ]);
});
