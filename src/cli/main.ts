#!/usr/bin/env node
import { watchStandardStreams } from "./output.ts";
import { runProgram } from "./program.ts";

watchStandardStreams();
void runProgram(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
