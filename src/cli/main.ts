#!/usr/bin/env node
import { keepConsoleOffReports, watchStandardStreams } from "./output.ts";
import { runProgram } from "./program.ts";

watchStandardStreams();
keepConsoleOffReports();
void runProgram(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
