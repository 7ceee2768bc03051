import { createContext, Script } from "node:vm";

/** Work was stopped part of the way, without its `finally` blocks. */
export class OutOfTime extends Error {
  override readonly name = "OutOfTime";
}

const call = new Script("work()");
let context: { work?: () => unknown } | undefined;

/** Does synchronous work, or throws `OutOfTime`. The command is deaf to signals meanwhile. */
export function withinSlice<Result>(milliseconds: number, work: () => Result): Result {
  context ??= createContext({});
  context.work = work;
  try {
    return call.runInContext(context, { timeout: milliseconds, displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new OutOfTime() : error;
  } finally {
    delete context.work;
  }
}
