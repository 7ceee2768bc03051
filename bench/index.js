// npm run bench [-- speed jobs memory scaling pages app exits modules browser] [--cases N]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { app } from "./app.js";
import { browser } from "./browser.js";
import { exits } from "./exits.js";
import { modules } from "./modules.js";
import { pages } from "./pages.js";
import { scaling } from "./scaling.js";
import { jobs, memory, speed } from "./speed.js";

const parts = { speed, jobs, memory, scaling, pages, app, exits, modules, browser };
const { values, positionals } = parseArgs({ allowPositionals: true, options: { cases: { type: "string" } } });
const cases = values.cases === undefined ? undefined : Number(values.cases);

if (!positionals.every((name) => Object.hasOwn(parts, name)) || (cases !== undefined && !(cases >= 10))) {
  console.error(
    `usage: npm run bench -- [${Object.keys(parts).join("] [")}] [--cases N], with N of 10 or more`,
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) await parts[name]({ cases });
