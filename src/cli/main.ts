#!/usr/bin/env node
import { SEARCH_THREAD } from "../check/campaign/protocol.ts";
import { keepPatchesFromExiting, runToVerdict } from "./ending.ts";
import { keepConsoleOffReports, Output, watchStandardStreams } from "./output.ts";
import { PAGE_PROCESS, type Work } from "./play/protocol.ts";

async function main(args: string[]): Promise<void> {
  if (args[0] === PAGE_PROCESS && process.connected)
    await (await import("./play/serve.ts")).servePages(args[1] as Work);
  else if (args[0] === SEARCH_THREAD && !process.getBuiltinModule("node:worker_threads").isMainThread)
    await (await import("./campaign/thread.ts")).serveSearch();
  else {
    const command = async () => (await import("./program.ts")).runProgram(args, process);
    await runToVerdict(command, new Output(process, args.includes("--json")));
  }
}

watchStandardStreams();
keepConsoleOffReports();
keepPatchesFromExiting();
void main(process.argv.slice(2));
