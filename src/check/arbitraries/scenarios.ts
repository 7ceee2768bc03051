// Whole scenarios: the user's own, and then whatever may happen to its page.
import fc, { type Arbitrary } from "fast-check";
import { usualBrowser } from "../../browsers/index.ts";
import { urlOf } from "../../infra/url.ts";
import { matchesKey } from "../../network/conditions.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { ScenarioInput, StepInput } from "../../scenario/input.ts";
import { loadScenarioValue } from "../../scenario/load.ts";
import type { Step } from "../../scenario/types.ts";
import { literalPattern } from "../../scenario/url-pattern.ts";
import { writeScenario } from "../../scenario/write.ts";
import { ELSEWHERE, type ExitName } from "../exits/ways.ts";
import {
  chosenExits,
  delays,
  durations,
  type ExitOptions,
  exits,
  failures,
  type NetworkOptions,
  ranked,
  schedules,
  spelled,
  stepsOfExit,
} from "./parts.ts";

export interface HappeningOptions extends Omit<ExitOptions, "tab">, NetworkOptions {
  /** Whether requests may be slow. */
  delays?: boolean | undefined;
  /** Whether requests and responses may be lost. */
  failures?: boolean | undefined;
  /** Whether the browser may run its work in another order. */
  schedules?: boolean | undefined;
  /** The most things that happen before the last exit. The default is 4. */
  maxLength?: number | undefined;
}

interface Page {
  readonly tab: string;
  readonly url: string;
  readonly link: string | undefined;
  /** Those of its own URL and the other site's that `requests` takes in. They must load, or there would be no page to act on. */
  readonly spared: readonly string[];
  /** How long to wait for it when it is loaded afresh. */
  readonly loadTime: number;
}

/** Long enough for what is queued or on its way to arrive. */
const AFTERMATH = "1min";

const SLOW_LOAD = 30_000;

function pageOf(base: ScenarioInput, options: HappeningOptions): Page {
  const { steps, routes = [] } = loadScenarioValue(base).scenario;
  const opened = steps.filter((step) => step.verb === "open");
  const last = opened.at(-1);
  if (!last)
    throw new BadInput(
      'the scenario opens no tab, so nothing can happen to its page; start with an "open" step',
    );
  if (opened.length > 1 && last.as === undefined)
    throw new BadInput('the scenario opens several tabs; name the last one with "as"');
  const spared = [urlOf(last.url).hrefWithoutFragment, ELSEWHERE].filter((url) =>
    [options.requests ?? []].flat().some((key) => matchesKey(key, "GET", url)),
  );
  const isSlow =
    spared.length > 0 ||
    routes.some(({ responses }) => responses.some((one) => one.delay || one.uploadDelay));
  return {
    tab: last.as ?? "tab",
    url: last.url,
    link: options.link,
    spared,
    loadTime: isSlow ? SLOW_LOAD : 0,
  };
}

/** An exit, and the way back to the page. So any number may follow one another, and any may be dropped. */
function roundTrip(exit: ExitName, { tab, url, link, loadTime }: Page, duration: number): Step[] {
  const followsOwnLink = link !== undefined && (exit === "link" || exit === "back-forward");
  const pause = followsOwnLink ? Math.max(duration, loadTime) : duration;
  const steps = stepsOfExit(exit, { tab, link, pause, stay: pause });
  const upTo = (verb: Step["verb"]): Step[] =>
    steps.slice(
      0,
      steps.findIndex((step) => step.verb === verb),
    );
  const loading: Step = { verb: "wait", duration: loadTime };
  if (exit === "close") return [...steps, { verb: "open", url, as: tab }, loading];
  if (exit === "link" || exit === "typed-url") return [...steps, { verb: "back", tab }, loading];
  if (exit === "back-forward") return [...upTo("forward"), loading];
  if (exit === "crash") return [...steps, { verb: "reload", tab }, loading];
  if (exit === "discard") return [...steps, { verb: "show", tab }, { verb: "reload", tab }, loading];
  return exit === "offline" ? upTo("close") : steps;
}

function interludes(page: Page, options: HappeningOptions): Arbitrary<StepInput[]> {
  const { tab } = page;
  const kinds = ["wait", "hide", ...chosenExits(options).filter((exit) => exit !== "quit")] as const;
  return fc.tuple(ranked(kinds), durations()).map(([kind, duration]) => {
    const wait: Step = { verb: "wait", duration };
    if (kind === "wait") return spelled([wait]);
    return spelled(
      kind === "hide"
        ? [{ verb: "hide", tab }, wait, { verb: "show", tab }]
        : roundTrip(kind, page, duration),
    );
  });
}

function conditions({ spared }: Page, options: HappeningOptions): Arbitrary<StepInput[]>[] {
  const exceptions = spared.map((url) => ({ network: `GET ${literalPattern(url)}` }));
  const steps = [
    ...(options.delays === false ? [] : [delays(options)]),
    ...(options.failures === false ? [] : [failures(options)]),
  ];
  return steps.map((step) => step.map((one): StepInput[] => [one, ...exceptions]));
}

/** fast-check prints a counterexample as the steps of a file. The routes are the user's own, and may be long. */
function printable(scenario: ScenarioInput): ScenarioInput {
  const print = (): string => {
    const { routes: _routes, state: _state, ...rest } = scenario;
    return `\n${writeScenario(loadScenarioValue(rest).scenario)}`;
  };
  return Object.defineProperty(scenario, fc.toStringMethod, { value: print });
}

export function whateverHappens(
  base: ScenarioInput,
  options: HappeningOptions = {},
): Arbitrary<ScenarioInput> {
  const page = pageOf(base, options);
  const end = base.steps.findLastIndex((step) => !("expect" in step)) + 1;
  const lastAction = base.steps.findLastIndex((step) => !("expect" in step || "wait" in step));
  const weather = conditions(page, options);
  const during = [
    { arbitrary: interludes(page, options), weight: 6 },
    ...weather.map((arbitrary) => ({ arbitrary, weight: 1 })),
  ];
  const ending =
    chosenExits(options).length > 0
      ? fc.option(exits({ ...options, tab: page.tab }, page.loadTime))
      : fc.constant(null);
  return fc
    .tuple(
      options.schedules === false ? fc.constant(undefined) : schedules(),
      weather.length > 0 ? fc.array(fc.oneof(...weather), { maxLength: 2 }) : fc.constant([]),
      fc.array(fc.oneof(...during), { maxLength: options.maxLength ?? 4 }),
      ending,
    )
    .map(([schedule, before, after, exit]) =>
      printable({
        ...base,
        spec: base.spec ?? usualBrowser.id,
        steps: [
          ...base.steps.slice(0, end).toSpliced(lastAction, 0, ...before.flat()),
          ...after.flat(),
          ...(exit ?? []),
          { wait: AFTERMATH },
          ...base.steps.slice(end),
        ],
        ...(schedule?.length ? { schedule } : {}),
      }),
    );
}
