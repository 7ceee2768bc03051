#!/usr/bin/env node
import { watchStandardStreams } from "./output.ts";
import { runProgram } from "./program.ts";

watchStandardStreams();
process.exitCode = await runProgram(process.argv.slice(2), process);
