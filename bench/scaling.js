import { invariantsFor, runChecked } from "../dist/check/invariants/index.js";
import { createModel } from "../dist/model.js";
import { cpuSeconds, liveBytes, printTable, whole } from "./measure.js";

const home = "https://a.example/";
const times = (length, make) => Array.from({ length }, (_, index) => make(index)).flat();
const close = { verb: "close", tab: "tab" };

const routes = [
  { url: `${home}held`, responses: [{ hold: true }] },
  { url: `${home}cached`, responses: [{ headers: { "Cache-Control": "max-age=60" } }] },
];

const release = { verb: "release", url: `${home}held` };

/** Each has the smaller of its two sizes, and the steps for a size. */
const shapes = {
  "Same-origin frames": [100, (n) => times(n, (i) => ({ verb: "iframe", url: `${home}${i}` }))],
  "Cross-origin frames": [300, (n) => times(n, (i) => ({ verb: "iframe", url: `https://b.example/${i}` }))],
  "Nested frames": [
    18,
    (n) =>
      times(n, (i) => ({ verb: "iframe", url: `${home}${i}`, as: `f${i + 1}`, in: i ? `f${i}` : "tab" })),
  ],
  Tabs: [100, (n) => times(n, (i) => ({ verb: "open", url: `${home}${i}`, as: `t${i}` }))],
  "Requests in turn": [300, (n) => times(n, (i) => ({ verb: "fetch", url: `${home}${i}` }))],
  "Requests at once": [
    300,
    (n) => [...times(n, (i) => ({ verb: "fetch", url: `${home}held?${i}` })), release],
  ],
  "Cached requests": [150, (n) => times(2 * n, (i) => ({ verb: "fetch", url: `${home}cached?${i % n}` }))],
  "Beacons at once": [
    200,
    (n) => [...times(n, (i) => ({ verb: "sendBeacon", url: `${home}held?${i}`, body: "a" })), release],
  ],
  "Deferred requests": [100, (n) => times(n, (i) => ({ verb: "fetchLater", url: `${home}${i}` }))],
  Navigations: [100, (n) => times(n, (i) => ({ verb: "navigate", url: `${home}${i}` }))],
  "Steps back and forth": [
    100,
    (n) => [
      { verb: "navigate", url: `${home}1` },
      ...times(n, () => ["back", "forward"].map((verb) => ({ verb, tab: "tab" }))),
    ],
  ],
  "Prefetches that are used": [
    50,
    (n) =>
      times(n, (i) => [
        { verb: "rules", rules: { prefetch: [{ urls: [`/${i}`] }] } },
        { verb: "navigate", url: `${home}${i}` },
      ]),
  ],
};

const model = createModel();
const invariants = invariantsFor(model);

function run(steps) {
  const result = runChecked(
    { routes, steps: [{ verb: "open", url: home }, ...steps, close] },
    model,
    invariants,
  );
  const { stop, failures } = result.session;
  const fault = stop?.cause.message ?? failures[0]?.mismatches[0].message ?? result.violations[0]?.message;
  if (fault) throw new Error(fault);
  return result;
}

/**
 * The least time of a few tries, and the memory that a finished run holds. Small runs are repeated and kept, so
 * that the garbage collector has as much to carry for either size.
 */
function cost(steps, repeats) {
  const tries = times(3, () => cpuSeconds(() => times(repeats, () => run(steps))));
  const before = liveBytes();
  const kept = times(repeats, () => run(steps));
  return { seconds: Math.min(...tries) / repeats, bytes: (liveBytes() - before) / kept.length };
}

export function scaling() {
  function* rows() {
    for (const [name, [size, make]] of Object.entries(shapes)) {
      const [few, many] = [make(size), make(10 * size)];
      run(many);
      const [small, large] = [cost(few, 10), cost(many, 1)];
      const ratio = (key) => (large[key] / small[key]).toFixed(1);
      yield [
        name,
        `${whole(size)} and ${whole(10 * size)}`,
        `${whole(large.seconds * 1000)} ms`,
        ratio("seconds"),
        ratio("bytes"),
      ];
    }
  }
  printTable(["What grows", "Sizes", "Time of the larger", "Times the time", "Times the memory"], rows());
}
