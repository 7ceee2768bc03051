import { runProgram } from "../../src/cli/program.ts";

/** Runs a command line in this process. */
export async function uasim(...args) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (printed[name] += text) });
  const status = await runProgram(args, { stdout: stream("stdout"), stderr: stream("stderr"), env: {} });
  return { status, ...printed };
}
