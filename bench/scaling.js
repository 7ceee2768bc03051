import { createModel } from "../dist/model.js";
import { invariantsFor, runInModel } from "../dist/runner/run.js";
import { cpuSeconds, liveBytes, median, printTable, whole } from "./measure.js";
import { scenarioOf, shapes, times } from "./shapes.js";

const TRIES = 6;
const model = createModel();
const invariants = invariantsFor(model);

function run(scenario) {
  const result = runInModel(scenario, model, { invariants });
  const { stop, failures } = result.session;
  const fault = stop?.cause.message ?? failures[0]?.mismatches[0].message ?? result.violations[0]?.message;
  if (fault) throw new Error(fault);
  return result;
}

/**
 * The time of one run, and the memory that it holds once finished. Small runs are repeated and kept, so that the
 * garbage collector has as much to carry for either size.
 */
function cost(scenario, repeats) {
  const before = liveBytes();
  let kept;
  const seconds = cpuSeconds(() => (kept = times(repeats, () => run(scenario))));
  return { seconds: seconds / repeats, bytes: (liveBytes() - before) / kept.length };
}

function row(shape) {
  const { name, size, worse = "" } = shape;
  const [few, many] = [scenarioOf(shape, size), scenarioOf(shape, 10 * size)];
  const tries = times(TRIES, () => ({ small: cost(few, 10), large: cost(many, 1) }));
  const middle = (side, key) => median(tries.slice(1).map((pair) => pair[side][key]));
  const ratio = (key) => (middle("large", key) / middle("small", key)).toFixed(1);
  const time = `${whole(middle("large", "seconds") * 1000)} ms`;
  return [name, `${whole(size)} and ${whole(10 * size)}`, time, ratio("seconds"), ratio("bytes"), worse];
}

export function scaling() {
  function* rows() {
    for (const shape of shapes) yield row(shape);
  }
  printTable(
    ["What grows", "Sizes", "Time of the larger", "Times the time", "Times the memory", "Worse in the spec"],
    rows(),
  );
}
