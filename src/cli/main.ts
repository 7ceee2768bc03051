#!/usr/bin/env node
import { WORKER_FLAG } from "../runner/isolation/protocol.ts";
import { keepPatchesFromExiting, runToVerdict } from "./ending.ts";
import { keepConsoleOffReports, Output, watchStandardStreams } from "./output.ts";

async function main(args: string[]): Promise<void> {
  if (args[0] === WORKER_FLAG && process.connected) await (await import("./workers.ts")).serveCommand();
  else {
    const command = async () => (await import("./program.ts")).runProgram(args, process);
    await runToVerdict(command, new Output(process, args.includes("--json")));
  }
}

watchStandardStreams();
keepConsoleOffReports();
keepPatchesFromExiting();
void main(process.argv.slice(2));
