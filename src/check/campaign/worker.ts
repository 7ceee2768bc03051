import { setFlagsFromString } from "node:v8";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { BadInput } from "../../scenario/bad-input.ts";
import { shrink } from "../shrink/shrink.ts";
import {
  ATTEMPTS,
  type Batch,
  orders,
  PREPARING,
  type Reply,
  type Setup,
  type Tasks,
  vitals,
} from "./protocol.ts";
import {
  type Case,
  type CreateSearch,
  count,
  groupOf,
  type Hit,
  type Search,
  seedOfCase,
  type Tally,
} from "./search.ts";

const port = parentPort as MessagePort;
const setup: Setup & { vitals: Int32Array } = workerData;

const send = (reply: Reply): void => port.postMessage(reply);
const beat = (): number => Atomics.add(setup.vitals, vitals.pulse, 1);
const isOrdered = (cell: number): boolean => Atomics.load(setup.orders, cell) !== 0;

function caseAt(index: number, tally: Tally, onGrowth?: Case["onGrowth"]): Case {
  return { index, seed: seedOfCase(setup.seed, index), tally, onGrowth };
}

function judge(search: Search, cases: readonly number[]): Batch {
  const batch: Batch = { runs: 0, steps: 0, tally: {}, sightings: [] };
  const seen = groupOf(batch.tally, "findings");
  for (const [position, index] of cases.entries()) {
    if (isOrdered(orders.stopCases)) break;
    Atomics.store(setup.vitals, vitals.position, position);
    beat();
    const { steps, hits } = search.judge(caseAt(index, batch.tally));
    batch.runs++;
    batch.steps += steps;
    for (const hit of hits) {
      if ((seen[hit.id] ?? 0) < ATTEMPTS) batch.sightings.push({ ...hit, case: index });
      count(seen, hit.id);
    }
  }
  return batch;
}

function shrinkHit(search: Search, hit: Hit): Hit {
  const test = (scenario: Hit["scenario"]) => {
    beat();
    return search.reproduce(scenario, hit.id)?.scenario ?? null;
  };
  const smallest = shrink(hit.scenario, test, { shouldStop: () => isOrdered(orders.stopShrinking) });
  const confirmed = search.reproduce(smallest, hit.id);
  return search.finish(
    confirmed ?? { ...hit, message: `${hit.message} (it did not happen again on replay)` },
  );
}

function tasksOf(search: Search): Tasks {
  return {
    describe: () => search.catalogue,
    judge: (cases) => judge(search, cases),
    shrink: (hit) => shrinkHit(search, hit),
    finish: (hit) => search.finish(hit),
    narrate: (index) =>
      void search.judge(caseAt(index, {}, (scenario) => send({ type: "growth", scenario }))),
  };
}

async function prepare(search: Search, work: readonly number[] | number | Hit | undefined): Promise<void> {
  if (work === undefined || search.prepare === undefined) return;
  const pulse = Atomics.exchange(setup.vitals, vitals.pulse, PREPARING);
  await search.prepare(typeof work === "number" ? [work] : work);
  Atomics.store(setup.vitals, vitals.pulse, pulse + 1);
}

/** Anything else that is thrown ends the worker, and the main thread hears of it. */
function reportBadInput(error: unknown): void {
  if (!(error instanceof BadInput)) throw error;
  send({ type: "bad-input", reason: error.reason, place: error.place });
}

/** Makes this thread a campaign's worker. `load` finds a search by its name. */
export async function serveCampaign(
  load: (name: string) => Promise<{ createSearch: CreateSearch }>,
): Promise<void> {
  // V8 takes what lasts through a case for long-lived and allocates it as old, where it keeps whole dead cases alive.
  // Set any sooner, the flag would make V8 refuse the program's compiled code.
  setFlagsFromString("--no-allocation-site-pretenuring");
  try {
    const { createSearch } = await load(setup.search);
    const search = await createSearch(setup.config as never, setup.seed);
    const tasks = tasksOf(search);
    port.on("message", ([name, argument]: [keyof Tasks, never]) => {
      prepare(search, argument)
        .then(() => send({ type: "result", value: tasks[name](argument) }))
        .catch(reportBadInput);
    });
    send({ type: "ready" });
  } catch (error) {
    reportBadInput(error);
  }
}
