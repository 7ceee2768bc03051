import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { Summary } from "../../check/campaign/summary.ts";
import { BadInput, fileFault, quote } from "../../scenario/bad-input.ts";
import { readSource } from "../../scenario/load/files.ts";
import { loadScenarioText } from "../../scenario/load.ts";
import { writeScenario } from "../../scenario/write.ts";
import { replaceFile, writeNewFile } from "../write-file.ts";

/** One shard's results, and which campaign they belong to. */
export interface Shard {
  /** The command and whatever else shapes its cases, as text. Shards fit together when this and the seed are equal. */
  readonly campaign: string;
  readonly number: number;
  readonly of: number;
  readonly summary: Summary;
}

/** The underscore keeps `uasim run` from taking it for a scenario. */
const SHARD_FILE = /^_shard-.*\.json$/;

const whole = z.int().check(z.nonnegative());

const shardSchema = z.object({
  format: z.literal(1),
  campaign: z.string(),
  number: z.int().check(z.positive()),
  of: z.int().check(z.positive(), z.maximum(999_999)),
  summary: z.object({
    seed: whole,
    runs: whole,
    steps: whole,
    ending: z.enum(["runs", "time", "finding", "interrupt", "losses"]),
    attempts: z.array(
      z.object({ id: z.string(), message: z.string(), case: whole, scenario: z.nullable(z.string()) }),
    ),
    lost: z.array(z.object({ case: whole, kind: z.enum(["crashed", "stuck"]), message: z.string() })),
    tally: z.record(z.string(), z.record(z.string(), whole)),
    catalogue: z.record(z.string(), z.array(z.string())),
  }),
});

/** Scenarios go in as YAML, so that reading them back checks them as any scenario is checked. */
export function writeShard(folder: string, shard: Shard): string {
  const { number, of, summary } = shard;
  const attempts = summary.attempts
    .toSorted((a, b) => a.case - b.case || (a.id < b.id ? -1 : 1))
    .map((attempt) => ({
      ...attempt,
      scenario: attempt.scenario.steps.length > 0 ? writeScenario(attempt.scenario) : null,
    }));
  const text = JSON.stringify({ format: 1, ...shard, summary: { ...summary, attempts } });
  const path = join(folder, `_shard-${number}-of-${of}.json`);
  if (!isShardFile(path)) return writeNewFile(path, `${text}\n`).path;
  replaceFile(path, `${text}\n`);
  return path;
}

function isShardFile(path: string): boolean {
  try {
    readShard(path);
    return true;
  } catch {
    return false;
  }
}

export function readShard(file: string): Shard {
  const { text } = readSource(file);
  try {
    const shard = shardSchema.parse(JSON.parse(text));
    if (shard.number > shard.of) throw new Error(`there is no shard ${shard.number}/${shard.of}`);
    const attempts = shard.summary.attempts.map((attempt) => ({
      ...attempt,
      scenario: (attempt.scenario === null ? undefined : loadScenarioText(attempt.scenario)[0]?.scenario) ?? {
        steps: [],
      },
    }));
    return { ...shard, summary: { ...shard.summary, attempts } };
  } catch (error) {
    const [issue] = error instanceof z.core.$ZodError ? error.issues : [];
    const cause = issue
      ? `${issue.path.join(".") || "its content"} is missing or wrong`
      : (error as Error).message;
    throw new BadInput(`${quote(file)} is not a shard's summary: ${cause}`);
  }
}

/** The file itself, or the summaries anywhere under the folder. */
export function findShardFiles(path: string): string[] {
  let files: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    files = readdirSync(path, { recursive: true, withFileTypes: true })
      .filter(({ name }) => SHARD_FILE.test(name))
      .map(({ parentPath, name }) => join(parentPath, name));
  } catch (error) {
    throw new BadInput(`cannot read ${quote(path)}: ${fileFault(error)}`);
  }
  if (files.length === 0)
    throw new BadInput(`there is no shard's summary in ${quote(path)}; only a run with --shard writes one`);
  return files.sort();
}
