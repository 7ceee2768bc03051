import { execSync, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import mime from "mime";
import { installation } from "../dist/browsers/chromium/driver/installation.js";
import { findPrograms } from "../dist/browsers/driving/programs.js";
import { api } from "./app/api.js";
import { median, printTable, whole } from "./measure.js";

const folder = fileURLToPath(new URL("app", import.meta.url));
const built = join(folder, "dist");
const tools = ["uasim", "playwright"];

const STARTS = 5;
const ROUNDS = 3;
/** How many tests warm each tool up, and how many make a round. */
const counts = { uasim: { warmUp: 20, round: 30 }, playwright: { warmUp: 3, round: 7 } };

function scripts() {
  return readdirSync(built, { recursive: true }).flatMap((path) =>
    path.endsWith(".js") ? join(built, path) : [],
  );
}

/** Gives the size of its scripts. */
function buildApp() {
  const run = (command) => execSync(command, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  if (!existsSync(join(folder, "node_modules"))) run("npm ci --ignore-scripts --no-audit --no-fund");
  run("npx vite build --logLevel error");
  return scripts().reduce((sum, file) => sum + statSync(file).size, 0);
}

async function serve() {
  const server = createServer(({ url }, response) => {
    const file = join(built, url === "/" ? "index.html" : url);
    if (url in api) response.setHeader("Content-Type", "application/json").end(JSON.stringify(api[url]));
    else if (existsSync(file)) response.setHeader("Content-Type", mime.getType(file)).end(readFileSync(file));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** Starts a process with Node's default flags, and waits for its first test to pass. */
async function startTester(tool, options) {
  const start = performance.now();
  const child = fork(join(folder, "tester.js"), [tool, ...options], { execArgv: [] });
  const ended = once(child, "exit");
  const failed = ended.then(() => Promise.reject(new Error(`The test failed with ${tool}`)));
  const answer = async () => (await Promise.race([once(child, "message"), failed]))[0];
  await answer();
  return {
    startTime: performance.now() - start,
    run: (count, weighs) => (child.send({ count, weighs }), answer()),
    stop: () => (child.disconnect(), ended),
  };
}

/** uasim keeps on disk what its parser found in a script, so a changed text stands for a new build. */
function changeScripts() {
  for (const file of scripts()) appendFileSync(file, `\n// ${randomUUID()}`);
}

/** The first round is not counted. It fills the system's file cache, and the cache of uasim's own compiled code. */
async function timeStarts(options) {
  const times = { uasim: [], again: [], playwright: [] };
  for (let round = 0; round <= STARTS; round++) {
    changeScripts();
    for (const [name, all] of Object.entries(times)) {
      const tester = await startTester(name === "again" ? "uasim" : name, options);
      await tester.stop();
      if (round > 0) all.push(tester.startTime);
    }
  }
  return times;
}

async function timeWarm(testers) {
  const times = { uasim: [], playwright: [] };
  for (const tool of tools) await testers[tool].run(counts[tool].warmUp);
  for (let round = 0; round < ROUNDS; round++)
    for (const tool of tools) times[tool].push(...(await testers[tool].run(counts[tool].round)).times);
  return times;
}

async function watchMemory(tester, cases) {
  const size = Math.ceil(cases / 5);
  const rows = [];
  for (let done = size; done < cases + size; done += size) {
    const { times, heap, resident } = await tester.run(size, true);
    const mebibytes = [heap, resident].map((bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`);
    rows.push([whole(done), `${mean(times).toFixed(1)} ms`, ...mebibytes]);
  }
  return rows;
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function compare(name, { uasim, playwright }, average) {
  const [own, other] = [average(uasim), average(playwright)];
  return [name, `${own.toFixed(1)} ms`, `${other.toFixed(1)} ms`, (other / own).toFixed(1)];
}

/** One test of a Vite build of React and React Router, with uasim and with Playwright, by the wall clock. */
export async function app({ cases = 1000 }) {
  console.log(`\nThe app has ${whole(buildApp() / 1000)} kB of script.`);
  const server = await serve();
  const options = [`http://127.0.0.1:${server.address().port}`, findPrograms(installation)[0]];
  const starts = await timeStarts(options);
  const testers = {};
  for (const tool of tools) testers[tool] = await startTester(tool, options);
  const warm = await timeWarm(testers);
  await testers.playwright.stop();
  server.close();
  printTable(
    ["Time", "uasim", "Playwright", "Ratio"],
    [
      compare("One test, once warm (mean)", warm, mean),
      compare("From process start to the first result, on a new build (median)", starts, median),
      compare("The same, on a build that uasim has run before", { ...starts, uasim: starts.again }, median),
    ],
  );
  printTable(
    ["Runs in uasim", "Time of one", "Live heap", "Resident memory"],
    await watchMemory(testers.uasim, cases),
  );
  await testers.uasim.stop();
}
