import { createContext, Script } from "node:vm";

/** Work was stopped part of the way, without its `finally` blocks. */
export class OutOfTime extends Error {
  override readonly name = "OutOfTime";
}

/** How long the command may be deaf to signals, in milliseconds. */
const SLICE = 1000;

const call = new Script("work()");
let context: { work?: () => unknown } | undefined;

/** Does synchronous work, or throws `OutOfTime`. */
export function withinSlice<Result>(work: () => Result): Result {
  context ??= createContext({});
  context.work = work;
  try {
    return call.runInContext(context, { timeout: SLICE, displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new OutOfTime() : error;
  } finally {
    delete context.work;
  }
}
