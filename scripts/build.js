import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { writeBundles } from "./bundle.js";
import { writeEntryPoints } from "./entry-points.js";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

const { scenarioJsonSchema } = await import("../dist/scenario/format/json-schema.js");
writeFileSync("dist/scenario.schema.json", JSON.stringify(scenarioJsonSchema()));

const { codeIndexFile } = await import("../dist/editing/code-index.js");
const { buildCodeIndex } = await import("../dist/editing/build-code-index.js");
writeFileSync(codeIndexFile, JSON.stringify(buildCodeIndex()));

const { modelIndexFile } = await import("../dist/editing/translate/model-index.js");
const { buildModelIndex } = await import("../dist/editing/translate/build-model-index.js");
writeFileSync(modelIndexFile, JSON.stringify(buildModelIndex()));

const { assetsFile } = await import("../dist/report/html/assets.js");
const { bundleViewer } = await import("../dist/report/html/bundle-viewer.js");
writeFileSync(assetsFile, JSON.stringify(await bundleViewer()));

const { loadPageScript, pageScriptFile } = await import("../dist/wpt/export/support-files.js");
writeFileSync(pageScriptFile, JSON.stringify(await loadPageScript()));

await writeBundles();
await writeEntryPoints();
