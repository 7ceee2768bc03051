import { expect, test } from "vitest";
import { inspect } from "../support/behaviour.ts";

const redirect = (to, allowed) =>
  `{ status: 302, headers: { Location: "${to}", Timing-Allow-Origin: ${allowed} } }`;

test.each([
  ["https://c.example", true],
  ['"https://x.example, *"', true],
  ["https://a.example", false],
  ["[]", false],
])(
  "a navigation passes the TAO check only if each redirect allows its destination: %s",
  (allowed, passes) => {
    const { ua } = inspect(`routes:
  https://a.example/: ${redirect("https://b.example/", '"*"')}
  https://b.example/: ${redirect("https://c.example/", allowed)}
steps: [open: https://a.example/]`);
    const { arrival, origin } = ua.tabs[0].navigable.activeDocument;
    expect(ua.navigationTimingAllowCheck(arrival.response, origin)).toBe(passes);
  },
);
