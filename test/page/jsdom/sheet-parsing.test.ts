import { expect, it } from "vitest";
import { resultOf } from "../play.ts";

const page = {
  "/": `<style>p { color: RED; margin: 1px 2px !important; --x: a; display: none } b { color: blue; & i { top: 0 } }</style><p>`,
};

it("a rule has its parsed values whichever way it is first asked for", async () => {
  const [first, second] = ["document.styleSheets[0].cssRules[0]", "document.styleSheets[0].cssRules[1]"];
  expect(await resultOf(`return [${first}.cssText, ${second}.cssRules.length]`, page)).toEqual([
    "p { color: red; margin: 1px 2px !important; --x: a; display: none; }",
    1,
  ]);
  expect(await resultOf(`return ${first}.style.marginLeft`, page)).toBe("2px");
  expect(await resultOf(`return getComputedStyle(document.querySelector("p")).color`, page)).toBe(
    "rgb(255, 0, 0)",
  );
});

it("a change to a rule applies at once, and does not reach the next run", async () => {
  const script = `const p = document.querySelector("p"), before = p.checkVisibility();
    document.styleSheets[0].cssRules[0].style.display = "block";
    return [before, p.checkVisibility()]`;
  for (const _ of [1, 2]) expect(await resultOf(script, page)).toEqual([false, true]);
});
