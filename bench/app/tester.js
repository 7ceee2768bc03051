// A process that runs the app's test with one tool: once as it starts, and then as often as it is asked to.
import { setTimeout as sleep } from "node:timers/promises";

const [tool, ...options] = process.argv.slice(2);
const { test, stop } = await (await import(`./with-${tool}.js`)).start(...options);
await test();
process.send("ready");

process.on("disconnect", stop).on("message", async ({ count, weighs }) => {
  const times = [];
  while (times.length < count) {
    const start = performance.now();
    await test();
    times.push(performance.now() - start);
  }
  process.send({ times, ...(weighs && (await weigh())) });
});

async function weigh() {
  const resident = process.memoryUsage.rss();
  const { liveBytes } = await import("../measure.js");
  // Weak references and the compiler hold on to finished windows until the event loop has turned.
  await sleep(100);
  return { resident, heap: liveBytes() };
}
