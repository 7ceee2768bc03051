import { setImmediate } from "node:timers/promises";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { js, play } from "./play.ts";

it("keeps no window once its scenario is over", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const realms = async () => {
    for (let round = 0; round < 4; round++) await setImmediate(collect());
    return getHeapStatistics().number_of_native_contexts;
  };
  const routes = {
    "/": "<iframe src=/frame></iframe><script>setInterval(() => fetch('/held'), 5); new Worker('/w.js')</script>",
    "/frame": "<script>new Response('').body</script>",
    "/w.js": js("0"),
    "/held": { hold: true },
  };
  const before = await realms();
  for (let count = 0; count < 10; count++)
    await play({ routes, steps: [{ open: "https://a.example/" }, { wait: 20 }] });
  expect(await realms()).toBeLessThanOrEqual(before + 3);
});
