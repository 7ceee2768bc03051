import { expect, it } from "vitest";
import { logOf } from "../play.ts";

it("a resize observer hears of an element at first and when it is hidden, until it lets go", async () => {
  const script = `
    const observer = new ResizeObserver(([entry]) => log(entry.target.id + " " + entry.contentRect.width + " " + performance.now()));
    observer.observe(box);
    setTimeout(() => (box.hidden = true), 100);
    setTimeout(() => (observer.unobserve(box), (box.hidden = false)), 200);`;
  expect(await logOf(`<p id=box></p><script>${script}</script>`)).toEqual(["box 1024 17", "box 0 113"]);
});
