#!/usr/bin/env node
// The installed command. It imports nothing, which starts faster, and on a Node that is too old for that it says so.
if (!process.getBuiltinModule) {
  console.error(`error: uasim needs Node.js NODE_RANGE, and this is ${process.versions.node}`);
  process.exit(2);
}
const isWorker = process.argv[2] === "--worker";
// V8 refuses compiled code that was made under other flags. A worker's have sized its heap by now, and are done with.
if (isWorker)
  process.getBuiltinModule("node:v8").setFlagsFromString("--max-old-space-size=0 --max-semi-space-size=0");

const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
const { loadBundle, saveCodeCaches } = require("../bundle/load.cjs");
if (process.argv[2] === "run") process.on("exit", saveCodeCaches);
loadBundle("command", isWorker ? "worker" : "command");
