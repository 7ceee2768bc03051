import { runScenario } from "../dist/entry/index.js";
import { median, printTable } from "./measure.js";

const ROUNDS = 5;

const library = "let step = 3; function mix(a, b) { return (a * 31 + b) | 0 }";
const loop = `function work() {
  let sum = 0;
  for (let i = 0; i < 5e7; i++) sum = mix(sum, Math.abs(i - step));
  return sum;
}
globalThis.result = work();`;
const exporting = `${library}; export { step, mix };`;
const importing = `import { step, mix } from "/library.js"; ${loop}`;

/** For each kind of page, the type of its script, that script, and the module that it imports. */
const pages = {
  "A classic script": ["", `${library}; ${loop}`],
  "A module": ["module", `${library}; ${loop}`],
  "A module that imports": ["module", importing, exporting],
  "A module that imports a variable which can change": [
    "module",
    importing,
    `${exporting} export const setStep = (value) => { step = value };`,
  ],
};

async function time([type, main, imported = ""]) {
  const script = (body) => ({ headers: { "Content-Type": "text/javascript" }, body });
  const start = process.cpuUsage();
  const { ok, failures } = await runScenario({
    routes: {
      "https://a.example/": { body: `<script type="${type}" src="/main.js"></script>` },
      "https://a.example/main.js": script(main),
      "https://a.example/library.js": script(imported),
    },
    steps: [{ open: "https://a.example/" }, { eval: "typeof result", returns: "number" }],
  });
  if (!ok) throw new Error(failures[0].message);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** One loop, which uses a global, a function and a variable, as a classic script and as modules. */
export async function modules() {
  const times = Object.values(pages).map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, page] of Object.values(pages).entries()) times[index].push(await time(page));
  const medians = times.map(median);
  printTable(
    ["The loop is in", "Time of one run", "Times the classic script's"],
    Object.keys(pages).map((name, index) => [
      name,
      `${medians[index].toFixed(0)} ms`,
      (medians[index] / medians[0]).toFixed(2),
    ]),
  );
}
