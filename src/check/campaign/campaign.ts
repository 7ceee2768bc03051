import { ATTEMPTS, type Batch, orders, type Setup, type Sighting } from "./protocol.ts";
import { Runner, WorkerLoss } from "./runner.ts";
import { addTally, count, groupOf } from "./search.ts";
import { type Ending, emptySummary, isPlain, type LostCase, type Summary } from "./summary.ts";

export interface CampaignOptions extends Omit<Setup, "orders"> {
  /** The cases of the whole campaign, over all shards. */
  readonly runs: number;
  /** In milliseconds. */
  readonly time: number;
  readonly jobs: number;
  /** This process takes every `of`th case. `number` counts from 1. */
  readonly shard: { readonly number: number; readonly of: number };
  /** How many milliseconds one case may take. */
  readonly caseTimeout: number;
  /** How many more cases to run once something has been found. */
  readonly patience: number;
  /** How many cases a worker takes at a time. A search cannot end in the middle of a batch. */
  readonly batch?: number | undefined;
  /** Called when a case has been shrunk and added to the summary. */
  readonly onAttempt?: (summary: Summary) => void;
}

interface Judged extends Batch {
  readonly lost: LostCase[];
}

const BATCH = 100;

/** When this many cases in a row lose their worker, the rest would too. */
const LOSSES_IN_A_ROW = 5;

/** Shares cases out among workers, and takes their results in the cases' order, so that the jobs leave no mark. */
export class Campaign {
  readonly summary: Summary;
  readonly #options: CampaignOptions;
  readonly #batch: number;
  readonly #orders = new Int32Array(new SharedArrayBuffer(4 * orders.length));
  readonly #early = new Map<number, Judged>();
  readonly #toShrink: Sighting[] = [];
  readonly #lossesToTell: LostCase[] = [];
  readonly #sighted: Record<string, number> = Object.create(null);
  #started = 0;
  #committed = 0;
  #firstFoundAt = Number.POSITIVE_INFINITY;

  constructor(options: CampaignOptions) {
    this.#options = options;
    this.#batch = options.batch ?? BATCH;
    this.summary = emptySummary(options.seed);
  }

  /** Throws `BadInput`. */
  async run(): Promise<Summary> {
    const { program, search, config, seed, jobs, caseTimeout, time } = this.#options;
    const setup = { program, search, config, seed, orders: this.#orders };
    const length = Math.max(1, Math.min(jobs, Math.ceil(this.share / this.#batch)));
    const runners = Array.from({ length }, () => new Runner(setup, caseTimeout));
    const deadline = performance.now() + time;
    const clock = setInterval(() => performance.now() >= deadline && this.#end("time"), 20);
    const lanes = await Promise.allSettled(runners.map((runner) => this.#work(runner)));
    clearInterval(clock);
    for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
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
    Atomics.store(this.#orders, orders.stopShrinking, 1);
  }

  get #hasEnded(): boolean {
    return Atomics.load(this.#orders, orders.stopCases) !== 0;
  }

  #end(ending: Ending): void {
    if (!this.#hasEnded && this.summary.runs < this.share) this.summary.ending = ending;
    Atomics.store(this.#orders, orders.stopCases, 1);
  }

  async #work(runner: Runner): Promise<void> {
    try {
      this.summary.catalogue = (await runner.run("describe")) ?? {};
      while (await this.#doNextTask(runner));
    } catch (error) {
      this.interrupt();
      throw error;
    } finally {
      await runner.close();
    }
  }

  async #doNextTask(runner: Runner): Promise<boolean> {
    const loss = this.#lossesToTell.shift();
    const sighting = loss ? undefined : this.#toShrink.shift();
    if (loss) await this.#tell(runner, loss);
    else if (sighting) await this.#shrink(runner, sighting);
    else if (this.#hasEnded || this.#started * this.#batch >= this.share) return false;
    else await this.#judge(runner, this.#started++);
    return true;
  }

  async #judge(runner: Runner, number: number): Promise<void> {
    const { shard } = this.#options;
    const length = Math.min(this.#batch, this.share - number * this.#batch);
    const cases = Array.from(
      { length },
      (_, offset) => (number * this.#batch + offset) * shard.of + shard.number - 1,
    );
    this.#early.set(number, await this.#judgeAround(runner, cases));
    for (let next = this.#early.get(this.#committed); next; next = this.#early.get(this.#committed)) {
      this.#early.delete(this.#committed++);
      if (this.summary.ending !== "finding") this.#commit(next);
    }
  }

  /** A lost worker takes its batch's results with it, so the batch runs again without the case that it was in. */
  async #judgeAround(runner: Runner, cases: number[]): Promise<Judged> {
    const lost: LostCase[] = [];
    for (let inARow = 0, lastPosition = -1; ; ) {
      try {
        return { ...(await runner.run("judge", cases)), lost };
      } catch (error) {
        if (!(error instanceof WorkerLoss)) throw error;
        const { kind, message, position } = error;
        lost.push({ case: cases.splice(position, 1)[0] ?? 0, kind, message });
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
      if (this.#isAmongFirst(sighting.id, ATTEMPTS)) this.#toShrink.push(sighting);
    for (const loss of lost) {
      count(groupOf(summary.tally, "findings"), `worker-${loss.kind}`);
      if (this.#isAmongFirst(`worker-${loss.kind}`, 1)) this.#lossesToTell.push(loss);
    }
    if (sightings.length + lost.length > 0) this.#firstFoundAt = Math.min(this.#firstFoundAt, summary.runs);
    if (summary.runs - this.#firstFoundAt >= this.#options.patience) this.#end("finding");
  }

  #isAmongFirst(id: string, few: number): boolean {
    count(this.#sighted, id);
    return (this.#sighted[id] ?? 0) <= few;
  }

  /** If a candidate loses the worker, the case is kept as it was. */
  async #shrink(runner: Runner, sighting: Sighting): Promise<void> {
    const isLate = this.summary.ending === "time" || this.summary.ending === "interrupt";
    const others = this.summary.attempts.filter(({ id }) => id === sighting.id);
    if (others.some((other) => isLate || (other.case < sighting.case && isPlain(other)))) return;
    const shrunk = await unlessLost(runner.run("shrink", sighting));
    const whole = { ...sighting, message: `${sighting.message} (not shrunk, since that lost a worker)` };
    this.#record({ ...whole, ...(shrunk ?? (await unlessLost(runner.run("finish", whole)))) });
  }

  /** Runs a lost case again, to learn how far its scenario had got. */
  async #tell(runner: Runner, loss: LostCase): Promise<void> {
    if (this.summary.ending !== "interrupt") await unlessLost(runner.run("narrate", loss.case));
    const scenario = runner.lastGrowth ?? { steps: [] };
    const sighting = { id: `worker-${loss.kind}`, message: loss.message, scenario, case: loss.case };
    this.#record({ ...sighting, ...(await unlessLost(runner.run("finish", sighting))) });
  }

  #record(attempt: Sighting): void {
    this.summary.attempts.push(attempt);
    this.#options.onAttempt?.(this.summary);
  }
}

async function unlessLost<Result>(task: Promise<Result>): Promise<Result | undefined> {
  try {
    return await task;
  } catch (error) {
    if (error instanceof WorkerLoss) return undefined;
    throw error;
  }
}
