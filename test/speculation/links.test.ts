import { expect, test } from "vitest";
import { PlainLinks } from "../../src/speculation/links.ts";

const links = new PlainLinks();
const link = links.append({ href: "/a.1<b", class: "x" });

test.each(["", "> a", "a >", "a,", "a, .1x", "a:contains(x)", "a[href!=z]", "html < body", "a::bogus"])(
  "%j is not a selector",
  (selector) => {
    expect(links.isValidSelector(selector)).toBe(false);
  },
);

test.each(["body > .x", 'a[href="/a.1<b"]', "a:defined", "a, a::before", "a:not(:focus)"])(
  "%j matches a link",
  (selector) => {
    expect(link.matches(selector)).toBe(true);
  },
);

test("a pseudo-element is valid, and matches no link", () => {
  expect([links.isValidSelector("a::after"), link.matches("a::after")]).toEqual([true, false]);
});
