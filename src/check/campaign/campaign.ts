import { setMaxListeners } from "node:events";
import { Worker, WorkerLoss } from "../../runner/isolation/worker.ts";
import { failedStart, isLostInTask, lostCase, positionOfLoss, retrace, unlessLost } from "./losses.ts";
import { ATTEMPTS, addTally, count, groupOf, keyIn, type Sighting } from "./search.ts";
import type { Batch, SearchSetup, SearchTasks } from "./service.ts";
import { type Ending, emptySummary, findingsOf, isPlain, type LostCase, type Summary } from "./summary.ts";

export interface CampaignOptions extends SearchSetup {
  /** The URL of the program that workers run. */
  readonly program: string;
  /** The name under which that program serves the search. */
  readonly search: string;
  /** The cases of the whole campaign, over all shards. */
  readonly runs: number;
  /** In milliseconds. */
  readonly time: number;
  readonly jobs: number;
  /** This process takes every `of`th case. `number` counts from 1. */
  readonly shard: { readonly number: number; readonly of: number };
  /** How many milliseconds one case may take. */
  readonly caseTimeout: number;
  /** Whether it has found enough. It is given the number of cases that had run when each finding first showed. */
  readonly hasEnough: (summary: Summary, foundAt: readonly number[]) => boolean;
  /** Whether the search is to go on from each finding, once the cases are over. */
  readonly followsUp?: boolean | undefined;
  /** How many cases a worker takes at a time. A search cannot end in the middle of a batch. */
  readonly batch?: number | undefined;
  /** How many cases of one id are shrunk, if fewer than usual. */
  readonly attempts?: number | undefined;
  /** Called when a case has been shrunk and added to the summary. */
  readonly onAttempt?: (summary: Summary) => void;
}

interface Judged extends Batch {
  readonly lost: LostCase[];
}

type SearchWorker = Worker<SearchTasks>;

const BATCH = 100;

/**
 * Nearly all that a case allocates dies with it, so a roomy young generation saves much copying. With a heap limit
 * below 2 GiB, V8 leaves its built-in code out of reach of direct calls, and a search is a tenth slower.
 */
const memory = { heapMiB: 2048, semiSpaceMiB: 32 };

/** When this many cases in a row lose their worker, the rest would too. */
const LOSSES_IN_A_ROW = 5;

/** Past this many findings, no more are told apart by their keys, or followed up, so that a sweeping change gets an answer. */
const MOST_FINDINGS = 30;

/** Shares cases out among workers, and takes their results in the cases' order, so that the jobs leave no mark. */
export class Campaign {
  readonly summary: Summary;
  readonly #options: CampaignOptions;
  readonly #batch: number;
  readonly #cases = new AbortController();
  readonly #shrinking = new AbortController();
  readonly #early = new Map<number, Judged>();
  readonly #toShrink: Sighting[] = [];
  readonly #lossesToTell: LostCase[] = [];
  readonly #sighted: Record<string, number> = Object.create(null);
  readonly #foundAt: number[] = [];
  #started = 0;
  #committed = 0;

  constructor(options: CampaignOptions) {
    this.#options = options;
    this.#batch = options.batch ?? BATCH;
    this.summary = emptySummary(options.seed);
  }

  /** Throws `BadInput`. */
  async run(): Promise<Summary> {
    const { program, search, config, seed, jobs, caseTimeout, time } = this.#options;
    const options = {
      program,
      service: search,
      setup: { config, seed },
      limits: { ...memory, timeout: caseTimeout },
    };
    const length = Math.max(1, Math.min(jobs, Math.ceil(this.share / this.#batch)));
    const workers = Array.from({ length }, () => new Worker<SearchTasks>(options));
    setMaxListeners(length, this.#cases.signal, this.#shrinking.signal);
    const deadline = performance.now() + time;
    const clock = setInterval(() => performance.now() >= deadline && this.#end("time"), 20);
    try {
      const lanes = await Promise.allSettled(workers.map((worker) => this.#work(worker)));
      clearInterval(clock);
      for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
      if (this.#options.followsUp) await this.#followUp(workers[0] as SearchWorker);
    } finally {
      await Promise.all(workers.map((worker) => worker.close()));
    }
    return this.summary;
  }

  /** How many cases fall to this shard. */
  get share(): number {
    const { runs, shard } = this.#options;
    return Math.max(0, Math.ceil((runs - shard.number + 1) / shard.of));
  }

  /** Ends it soon. What has been found is kept, shrunk as far as it is. */
  interrupt(): void {
    this.#end("interrupt");
    this.#shrinking.abort();
  }

  get #hasEnded(): boolean {
    return this.#cases.signal.aborted;
  }

  #end(ending: Ending): void {
    if (!this.#hasEnded && this.summary.runs < this.share) this.summary.ending = ending;
    this.#cases.abort();
  }

  async #work(worker: SearchWorker): Promise<void> {
    try {
      this.summary.catalogue = (await worker.run("describe", undefined)) ?? {};
      while (await this.#doNextTask(worker));
    } catch (error) {
      const isLost = error instanceof WorkerLoss;
      // Ctrl-C reaches the workers too, and ends one that is still starting.
      if (isLost && this.#shrinking.signal.aborted) return;
      this.interrupt();
      throw isLost ? failedStart(error, this.#options.caseTimeout) : error;
    }
  }

  /** What is found comes after all the cases, and is followed up in its turn. */
  async #followUp(worker: SearchWorker): Promise<void> {
    const { summary } = this;
    const { signal } = this.#shrinking;
    let place = (summary.runs + this.#batch) * this.#options.shard.of;
    for (let at = 0; at < MOST_FINDINGS && !signal.aborted; at++) {
      const findings = findingsOf(summary).filter(({ id }) => !id.startsWith("worker-"));
      const hit = findings[at];
      if (hit === undefined) return;
      const near = await unlessLost(
        worker.run("followUp", { hit, known: findings.map(({ id }) => id) }, signal),
      );
      addTally(summary.tally, near?.tally ?? {});
      for (const found of near?.hits ?? []) {
        count(groupOf(summary.tally, "findings"), keyIn(found.id));
        await this.#shrink(worker, { ...found, case: place++ });
      }
    }
  }

  async #doNextTask(worker: SearchWorker): Promise<boolean> {
    const loss = this.#lossesToTell.shift();
    const sighting = loss ? undefined : this.#toShrink.shift();
    if (loss) await this.#tell(worker, loss);
    else if (sighting) await this.#shrink(worker, sighting);
    else if (this.#hasEnded || this.#started * this.#batch >= this.share) return false;
    else await this.#judge(worker, this.#started++);
    return true;
  }

  async #judge(worker: SearchWorker, number: number): Promise<void> {
    const { shard } = this.#options;
    const length = Math.min(this.#batch, this.share - number * this.#batch);
    const cases = Array.from(
      { length },
      (_, offset) => (number * this.#batch + offset) * shard.of + shard.number - 1,
    );
    this.#early.set(number, await this.#judgeAround(worker, cases));
    for (let next = this.#early.get(this.#committed); next; next = this.#early.get(this.#committed)) {
      this.#early.delete(this.#committed++);
      if (this.summary.ending !== "finding") this.#commit(next);
    }
  }

  /** A lost worker takes its batch's results with it, so the batch runs again without the case that it was in. */
  async #judgeAround(worker: SearchWorker, cases: number[]): Promise<Judged> {
    const lost: LostCase[] = [];
    for (let inARow = 0, lastPosition = -1; ; ) {
      try {
        return { ...(await worker.run("judge", cases, this.#cases.signal)), lost };
      } catch (error) {
        if (!isLostInTask(error)) throw error;
        const position = await positionOfLoss(worker, cases, error);
        lost.push(lostCase(cases.splice(position, 1)[0] ?? 0, error, this.#options.caseTimeout));
        inARow = position === lastPosition ? inARow + 1 : 1;
        lastPosition = position;
        if (inARow >= LOSSES_IN_A_ROW) this.#end("losses");
      }
    }
  }

  #commit({ runs, steps, tally, sightings, lost }: Judged): void {
    const { summary } = this;
    summary.runs += runs + lost.length;
    summary.steps += steps;
    summary.lost.push(...lost);
    addTally(summary.tally, tally);
    for (const sighting of sightings)
      if (
        this.#hasRoomFor(sighting) &&
        this.#isAmongFirst(keyIn(sighting.id), this.#options.attempts ?? ATTEMPTS)
      )
        this.#toShrink.push(sighting);
    for (const loss of lost) {
      count(groupOf(summary.tally, "findings"), `worker-${loss.kind}`);
      if (this.#isAmongFirst(`worker-${loss.kind}`, 1)) this.#lossesToTell.push(loss);
    }
    if (this.#foundAt.length > 0 && this.#options.hasEnough(summary, this.#foundAt)) this.#end("finding");
  }

  #hasRoomFor({ id }: Sighting): boolean {
    return keyIn(id) === id || keyIn(id) in this.#sighted || this.#foundAt.length < MOST_FINDINGS;
  }

  #isAmongFirst(id: string, few: number): boolean {
    if (!(id in this.#sighted)) this.#foundAt.push(this.summary.runs);
    count(this.#sighted, id);
    return (this.#sighted[id] ?? 0) <= few;
  }

  /** If a candidate loses the worker, the case is kept as it was. */
  async #shrink(worker: SearchWorker, sighting: Sighting): Promise<void> {
    const isLate = this.summary.ending === "time" || this.summary.ending === "interrupt";
    const others = this.summary.attempts.filter(({ id }) => keyIn(id) === keyIn(sighting.id));
    if (others.some((other) => isLate || (other.case < sighting.case && isPlain(other)))) return;
    const shrunk = await unlessLost(worker.run("shrink", sighting, this.#shrinking.signal));
    const whole = { ...sighting, message: `${sighting.message} (not shrunk, since that lost a worker)` };
    this.#record({ ...whole, ...(shrunk ?? (await unlessLost(worker.run("finish", whole)))) });
  }

  /** Makes a finding of a lost case. */
  async #tell(worker: SearchWorker, loss: LostCase): Promise<void> {
    const retraced = this.summary.ending === "interrupt" ? undefined : await retrace(worker, loss.case);
    const scenario = retraced ?? { steps: [] };
    const sighting = { id: `worker-${loss.kind}`, message: loss.message, scenario, case: loss.case };
    this.#record({ ...sighting, ...(await unlessLost(worker.run("finish", sighting))) });
  }

  #record(attempt: Sighting): void {
    this.summary.attempts.push(attempt);
    this.#options.onAttempt?.(this.summary);
  }
}
