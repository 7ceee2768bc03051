import { test } from "vitest";
import { holds } from "../support/scenario.ts";

test("a rule set's script is a sibling of the links, even in a document with no DOM", () =>
  holds(`rules: { prefetch: [] }, as: first
    link: /1
    rules: { prefetch: [{ where: { selector_matches: "a:first-child" }, eagerness: immediate }] }
    expect: { request: https://a.example/1, count: 0 }
    remove: first
    expect: { request: https://a.example/1, count: 1 }`));

test("so are frames and the elements that load something", () =>
  holds(`iframe: /f, as: frame
    load: /i, as: image
    link: /1
    rules: { prefetch: [{ where: { selector_matches: "a:first-child" }, eagerness: immediate }] }
    remove: frame
    expect: { request: https://a.example/1, count: 0 }
    remove: image
    expect: { request: https://a.example/1, count: 1 }`));

test("so is the element that shows plain text", () =>
  holds(
    `goto: https://a.example/text
    link: /1
    rules: { prefetch: [{ where: { selector_matches: "pre + a" }, eagerness: immediate }] }
    expect: { request: https://a.example/1, count: 1 }`,
    `routes: { https://a.example/text: { headers: { Content-Type: text/plain }, body: abc } }`,
  ));
