/**
 * Jest and vitest's vm pools run a test's imports in a sandbox, with their own loader, classes and globals. Pages
 * cannot run there, as Node compiles jsdom in its main realm. So the package's entry points leave it.
 */
const vm: typeof import("node:vm") = require("node:vm");

const outerProcess: NodeJS.Process = vm.runInThisContext("process");

if (!outerProcess.features.require_module)
  throw new Error(
    `uasim needs Node.js ${require("../../package.json").engines.node}, with require() of ES modules left on, and this is ${outerProcess.versions.node}`,
  );

module.exports = {
  /** Loads a file with Node's own loader, in the main realm. */
  requireOutside(path: string): unknown {
    return outerProcess.getBuiltinModule("node:module").createRequire(path)(path);
  },
};
