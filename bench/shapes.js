const home = "https://a.example/";
export const times = (length, make) => Array.from({ length }, (_, index) => make(index)).flat();

const routes = [
  { url: `${home}held`, responses: [{ hold: true }] },
  { url: `${home}cached`, responses: [{ headers: { "Cache-Control": "max-age=60" } }] },
];

const release = { verb: "release", url: `${home}held` };

const each = (make) => (n) => times(n, make);
const held = (verb, body) => each((i) => ({ verb, url: `${home}held?${i}`, body }));

/**
 * Ways for a scenario to grow. `size` is the smaller of the two that are measured. `worse` names the part of a spec
 * that does more work for each item as there are more of them.
 */
export const shapes = [
  {
    name: "Cross-origin frames",
    size: 500,
    steps: each((i) => ({ verb: "iframe", url: `https://b.example/${i}` })),
  },
  { name: "Tabs", size: 500, steps: each((i) => ({ verb: "open", url: `${home}${i}`, as: `t${i}` })) },
  { name: "Requests in turn", size: 500, steps: each((i) => ({ verb: "fetch", url: `${home}${i}` })) },
  { name: "Requests at once", size: 500, steps: (n) => [...held("fetch")(n), release] },
  {
    name: "Requests released one by one",
    size: 500,
    steps: (n) => [...held("fetch")(n), ...held("release")(n)],
  },
  {
    name: "Cached requests",
    size: 500,
    steps: (n) => times(2 * n, (i) => ({ verb: "fetch", url: `${home}cached?${i % n}` })),
  },
  { name: "Navigations", size: 500, steps: each((i) => ({ verb: "navigate", url: `${home}${i}` })) },
  {
    name: "Steps back and forth",
    size: 500,
    steps: (n) => [
      { verb: "navigate", url: `${home}1` },
      ...times(n, () => ["back", "forward"].map((verb) => ({ verb, tab: "tab" }))),
    ],
  },
  {
    name: "Prefetches that are used",
    size: 300,
    steps: each((i) => [
      { verb: "rules", rules: { prefetch: [{ urls: [`/${i}`] }] } },
      { verb: "navigate", url: `${home}${i}` },
    ]),
  },
  {
    name: "Same-origin frames",
    size: 100,
    worse: "available deferred-fetch quota",
    steps: each((i) => ({ verb: "iframe", url: `${home}${i}` })),
  },
  {
    name: "Nested frames",
    size: 18,
    worse: "deferred-fetch control document",
    steps: each((i) => ({ verb: "iframe", url: `${home}${i}`, as: `f${i + 1}`, in: i ? `f${i}` : "tab" })),
  },
  {
    name: "Deferred requests",
    size: 100,
    worse: "available deferred-fetch quota",
    steps: each((i) => ({ verb: "fetchLater", url: `${home}${i}` })),
  },
  {
    name: "Beacons at once",
    size: 200,
    worse: "in-flight keepalive bytes",
    steps: (n) => [...held("sendBeacon", "a")(n), release],
  },
];

export function scenarioOf({ steps }, size) {
  return { routes, steps: [{ verb: "open", url: home }, ...steps(size), { verb: "close", tab: "tab" }] };
}
