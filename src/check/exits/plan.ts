// Reads what the command's flags and the library's options have in common.
import { profiles } from "../../browsers/index.ts";
import { isOneOf } from "../../infra/lists.ts";
import type { Url } from "../../infra/url.ts";
import { readDuration } from "../../runner/site/plan.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { type LoadedScenario, loadScenarioFile, loadScenarioValue } from "../../scenario/load.ts";
import { suggest } from "../../scenario/suggest.ts";
import { DEFAULT_LATENCY, DEFAULT_WAIT } from "./defaults.ts";
import { type Pattern, readPattern } from "./watch.ts";
import { type ExitName, exitNames, type NetworkName, networkNames } from "./ways.ts";

export interface ExitFlags {
  watch?: readonly string[] | undefined;
  once?: boolean | undefined;
  exit?: readonly string[] | undefined;
  skip?: readonly string[] | undefined;
  network?: readonly string[] | undefined;
  browser?: readonly string[] | undefined;
  wait?: string | undefined;
  latency?: string | undefined;
  link?: string | undefined;
}

export interface Plan {
  /** With none, the requests that look like reports are watched. */
  readonly patterns: readonly Pattern[];
  readonly once: boolean;
  readonly exits: readonly ExitName[];
  readonly networks: readonly NetworkName[];
  /** The browsers that were asked for, if any. */
  readonly browsers: readonly string[];
  /** How long the page stays open after the scenario's last step. */
  readonly wait: number;
  /** Whether `wait` is only the default for a URL. */
  readonly mayWaitLonger: boolean;
  readonly latency: number;
  readonly link: string | undefined;
}

const LONGEST_LATENCY = 2000;

function readNames<Name extends string>(
  lists: readonly string[] = [],
  known: readonly Name[],
  flag: string,
): Name[] {
  return lists
    .flatMap((list) => list.split(","))
    .map((text) => {
      const name = text.trim();
      if (isOneOf(known, name)) return name;
      throw new BadInput(
        `${flag} does not know ${quote(name)}${suggest(name, known) || `; it takes ${known.join(", ")}`}`,
      );
    });
}

function chosen<Name extends string>(
  lists: readonly string[] | undefined,
  known: readonly Name[],
  flag: string,
): Name[] {
  const named = readNames(lists, known, flag);
  return known.filter((name) => named.length === 0 || named.includes(name));
}

/** A scenario says for itself when the user leaves, so only a URL has a wait by default. */
export function readPlan(flags: ExitFlags, isUrl: boolean): Plan {
  const skipped = readNames(flags.skip, exitNames, "--skip");
  const exits = chosen(flags.exit, exitNames, "--exit").filter((exit) => !skipped.includes(exit));
  if (exits.length === 0) throw new BadInput("--skip leaves no exit to try");
  const latency = readDuration(flags.latency ?? DEFAULT_LATENCY, "--latency");
  if (latency < 1 || latency > LONGEST_LATENCY) throw new BadInput("--latency must be from 1ms to 2s");
  return {
    patterns: (flags.watch ?? []).map(readPattern),
    once: flags.once ?? false,
    exits,
    networks: chosen(flags.network, networkNames, "--network"),
    browsers: readNames(
      flags.browser,
      profiles.map(({ id }) => id),
      "--browser",
    ),
    wait: readDuration(flags.wait ?? (isUrl ? DEFAULT_WAIT : "0"), "--wait"),
    mayWaitLonger: isUrl && flags.wait === undefined,
    latency,
    link: flags.link,
  };
}

/** Whether an argument is meant as an address, even a mistyped one, and not as the path of a scenario. */
export function isAddress(text: string): boolean {
  return (
    /^[a-z][a-z\d+.-]+:\/\//i.test(text) ||
    (!/\.(ya?ml|json)$/i.test(text) && /^(localhost|[\w-]+(\.[\w-]+)+)([:/]|$)/.test(text))
  );
}

export function scenarioOfUrl({ href }: Url): LoadedScenario {
  return loadScenarioValue({ name: href, steps: [{ open: href }] }, href);
}

export function scenarioOfFile(path: string): LoadedScenario {
  const [first, second] = loadScenarioFile(path);
  if (!second) return first as LoadedScenario;
  throw new BadInput("exits takes one scenario, and this file has more", second.source.locate("steps"));
}
