import { Campaign } from "../dist/check/campaign/campaign.js";
import { seedOfCase } from "../dist/check/campaign/search.js";
import { tuneForSearching } from "../dist/check/campaign/service.js";
import { createSearch } from "../dist/check/fuzz/search.js";
import { cpuSeconds, liveBytes, median, printTable, whole } from "./measure.js";

const config = { spec: [], steps: 20 };
const ROUNDS = 5;

function judge(search, from, to, tally = {}) {
  let steps = 0;
  for (let index = from; index < to; index++) {
    const result = search.judge({ index, seed: seedOfCase(1, index), tally });
    if (result.hits.length > 0) throw new Error(`case ${index} breaks ${result.hits[0].id}`);
    steps += result.steps;
  }
  return steps;
}

/** Cases a second in the median round, after as many again to warm the compiler. No case is run twice. */
function pace(cases, run) {
  const size = Math.ceil(cases / ROUNDS);
  const rounds = Array.from({ length: 2 * ROUNDS }, (_, round) =>
    cpuSeconds(() => run(round * size, (round + 1) * size)),
  );
  return size / median(rounds.slice(ROUNDS));
}

export async function speed({ cases = 10_000 }) {
  tuneForSearching();
  const search = await createSearch(config);
  const tally = {};
  let [runs, steps] = [0, 0];
  const fuzzing = pace(cases, (from, to) => {
    runs += to - from;
    steps += judge(search, from, to, tally);
  });
  const mean = (total) => (total / runs).toFixed(1);
  const { requests, documents } = tally.totals;
  console.log(
    `\nA case has ${mean(steps)} steps, ${mean(requests)} requests and ${mean(documents)} documents.`,
  );
  printTable(["Cases a second", "Steps a second"], [[whole(fuzzing), whole((fuzzing * steps) / runs)]]);
}

/** A campaign's cases a second by the wall clock: over all of it, and over its second half, once V8 has compiled. */
async function campaignPace(jobs, runs) {
  const campaign = new Campaign({
    program: new URL("../dist/cli/main.js", import.meta.url).href,
    search: "fuzz",
    config,
    seed: 1,
    runs,
    jobs,
    time: Infinity,
    patience: Infinity,
    caseTimeout: 60_000,
    shard: { number: 1, of: 1 },
  });
  const now = () => ({ time: performance.now(), runs: campaign.summary.runs });
  const start = now();
  let middle = start;
  const watch = setInterval(() => campaign.summary.runs <= runs / 2 && (middle = now()), 50);
  await campaign.run().finally(() => clearInterval(watch));
  const end = now();
  const since = (mark) => ((end.runs - mark.runs) * 1000) / (end.time - mark.time);
  return { all: since(start), warm: since(middle) };
}

/** It needs two idle cores. */
export async function jobs({ cases = 20_000 }) {
  const [one, two] = [await campaignPace(1, cases), await campaignPace(2, 2 * cases)];
  const row = (name, key) => [name, whole(one[key]), whole(two[key]), (two[key] / one[key]).toFixed(2)];
  printTable(
    ["Cases a second", "One job", "Two jobs", "Ratio"],
    [row("From the start", "all"), row("In the second half", "warm")],
  );
}

export async function memory({ cases = 20_000 }) {
  tuneForSearching();
  const search = await createSearch(config);
  const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`;
  function* rows() {
    for (let round = 1, done = 0; round <= ROUNDS; round++) {
      const next = Math.round((cases * round) / ROUNDS);
      judge(search, done, next);
      done = next;
      yield [whole(done), megabytes(liveBytes()), megabytes(process.memoryUsage().rss)];
    }
  }
  printTable(["Cases", "Live heap", "Resident"], rows());
}
