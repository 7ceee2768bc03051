#!/usr/bin/env node
import { SEARCH_THREAD } from "../check/campaign/protocol.ts";
import { keepConsoleOffReports, watchStandardStreams } from "./output.ts";
import { PAGE_PROCESS } from "./play/protocol.ts";

async function main(args: string[]): Promise<void> {
  if (args[0] === PAGE_PROCESS && process.connected) await (await import("./play/serve.ts")).servePages();
  else if (args[0] === SEARCH_THREAD && !process.getBuiltinModule("node:worker_threads").isMainThread)
    await (await import("./campaign/thread.ts")).serveSearch();
  else process.exitCode = await (await import("./program.ts")).runProgram(args, process);
}

watchStandardStreams();
keepConsoleOffReports();
void main(process.argv.slice(2));
