#!/usr/bin/env node
import { keepConsoleOffReports, watchStandardStreams } from "./output.ts";
import { PAGE_PROCESS } from "./play/protocol.ts";
import { runProgram } from "./program.ts";

async function main(args: string[]): Promise<void> {
  if (args[0] === PAGE_PROCESS && process.connected) await (await import("./play/serve.ts")).servePages();
  else process.exitCode = await runProgram(args, process);
}

watchStandardStreams();
keepConsoleOffReports();
void main(process.argv.slice(2));
