import { expect, it } from "vitest";
import { logOf } from "../play.ts";

const logged = (script) =>
  logOf(
    `<p id=p><script>const fade = (options) => p.animate({ opacity: [0, 1] }, options); ${script}</script>`,
  );

it("an animation finishes in the first frame after its delay and its iterations", async () => {
  const script = `const a = fade({ duration: 100, delay: 50, iterations: 2 });
    setTimeout(() => log([a.playState, a.effect.getComputedTiming().progress, p.getAnimations().length]), 175);
    a.finished.then(() => log([a.playState, a.currentTime, performance.now(), document.getAnimations().length]));
    a.onfinish = () => log("finish")`;
  expect(await logged(script)).toEqual(["running,0.25,1", "finished,250,257,0", "finish"]);
});

it("one that is paused waits, and one that is reversed runs back to its start", async () => {
  const script = `const a = fade(100);
    setTimeout(() => a.pause(), 40);
    setTimeout(() => (log(a.currentTime), a.reverse()), 500);
    a.onfinish = () => log([a.currentTime, performance.now()])`;
  expect(await logged(script)).toEqual(["40", "0,545"]);
});

it("one whose effect is taken away has nothing left to do", async () => {
  expect(await logged(`const a = fade(5000); a.onfinish = () => log(a.effect); a.effect = null`)).toEqual([
    "null",
  ]);
});

it("canceling rejects its promise, which is no uncaught error", async () => {
  const script = `const [a, b] = [fade(100), fade({ duration: 1, iterations: Infinity })];
    a.finished; a.cancel(); b.finished.catch(({ name }) => log(name)); b.oncancel = () => log(b.playState); b.cancel()`;
  expect(await logged(script)).toEqual(["AbortError", "idle"]);
});
