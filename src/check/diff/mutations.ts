import type { OptionType, RequestOptions } from "../../agent/patch.ts";
import { isToken } from "../../infra/http-syntax.ts";
import type { Json, Scenario, Verb } from "../../scenario/types.ts";
import type { Random } from "../generate/random.ts";
import { mapText, type Path, walk, withValue } from "../shrink/edit.ts";
import type { Clues } from "./clues.ts";
import { feedingsOf } from "./feeding.ts";
import {
  fetchers,
  responsePaths,
  setBelow,
  someOf,
  stepPaths,
  withCatchAll,
  withHeaders,
} from "./placing.ts";

// The generator knows today's specs. These edits bring in what only a patch knows: its words, numbers and options.

interface Material extends Clues {
  readonly random: Random;
  readonly options: RequestOptions;
}

type Mutation = (scenario: Scenario, material: Material) => Scenario;

/** The options of each verb that take a word. */
const wordOptions: Partial<Record<Verb, string[]>> = {
  fetch: ["method", "mode", "credentials", "cache", "redirect", "referrerPolicy", "priority", "integrity"],
  fetchLater: ["method", "mode", "referrerPolicy"],
  bareFetch: ["method", "destination", "initiatorType"],
  load: ["destination", "crossOrigin", "referrerPolicy"],
  iframe: ["allow", "sandbox", "referrerPolicy"],
  link: ["rel", "target", "referrerPolicy"],
};

/** Sets a value below one of the paths or, now and then, below each. */
function setBelowSome(
  scenario: Scenario,
  random: Random,
  paths: readonly Path[],
  keys: readonly string[],
  value: unknown,
): Scenario {
  return setBelow(scenario, someOf(paths, random), keys, value);
}

function headerValue({ random, words, numbers }: Material): string {
  const word = random.any(words) ?? "1";
  const number = random.around(random.any(numbers) ?? 1);
  return random.pick([
    word,
    word,
    word,
    "1",
    "?1",
    "*",
    "true",
    `"${word}"`,
    `${word}=${number}`,
    `${number}`,
    "x".repeat(Math.min(number, 10_000)),
  ]);
}

/**
 * Whether a request has credentials shows only if there is a cookie to send, so every response sets one.
 * A scenario with rules is left alone, since cookies would stop its cross-site prefetches.
 */
export function withCookies(scenario: Scenario): Scenario {
  if (scenario.steps.some(({ verb }) => verb === "rules")) return scenario;
  return withHeaders(scenario, { "Set-Cookie": "m=1; Path=/; SameSite=None; Secure" });
}

const addHeader: Mutation = (scenario, material) => {
  const { random, words } = material;
  const name = random.any(words.filter(isToken));
  if (name === undefined) return scenario;
  if (random.chance(0.5))
    return setBelowSome(
      scenario,
      random,
      stepPaths(scenario, fetchers),
      ["headers", name],
      headerValue(material),
    );
  const routed = withCatchAll(scenario);
  return setBelowSome(routed, random, responsePaths(routed), ["headers", name], headerValue(material));
};

/** Algorithms read a MIME type through a helper, so the header's own name is seldom among their words. */
const setType: Mutation = (scenario, { random, words }) => {
  const type = random.any(words.filter((word) => /^\w+\/[\w.+-]+$/.test(word)));
  if (type === undefined) return scenario;
  const routed = withCatchAll(scenario);
  const paths = random.chance(0.7) ? responsePaths(routed) : stepPaths(routed, fetchers);
  return setBelowSome(routed, random, paths, ["headers", "Content-Type"], type);
};

const setOption: Mutation = (scenario, { random, words }) => {
  const verb = random.any(scenario.steps.filter((step) => step.verb in wordOptions))?.verb;
  if (verb === undefined || words.length === 0) return scenario;
  return setBelowSome(
    scenario,
    random,
    stepPaths(scenario, [verb]),
    [random.pick(wordOptions[verb] ?? [])],
    random.pick(words),
  );
};

/** Changes a header's value, an attribute or a speculation rule: all of it, one word of it, or by one more member. */
const editText: Mutation = (scenario, material) => {
  const { random } = material;
  const isFree = (path: Path) =>
    path.some((key) => ["headers", "rules", "allow", "sandbox", "set"].includes(key as string));
  const [path, text] =
    random.any([...walk(scenario)].filter(([at, value]) => typeof value === "string" && isFree(at))) ?? [];
  if (path === undefined || typeof text !== "string") return scenario;
  const word = headerValue(material);
  const old = random.any(text.match(/[\w*-]+/g) ?? []) ?? text;
  const longer = text + random.pick([", ", "; ", " "]) + word;
  return withValue(
    scenario,
    path,
    random.pick([word, text.replace(old, () => word), longer, text.toUpperCase()]),
  );
};

const setNumber: Mutation = (scenario, { random, numbers }) => {
  const number = random.any(numbers);
  if (number === undefined) return scenario;
  const kind = random.between(0, 4);
  if (kind === 0 && number >= 200 && number <= 599) {
    const routed = withCatchAll(scenario);
    return setBelowSome(routed, random, responsePaths(routed), ["status"], number);
  }
  if (kind <= 1 && number <= 65_535) {
    const host = random.any(JSON.stringify(scenario.steps).match(/(?<=\/\/)[a-z.]+(?=\/)/g) ?? []);
    return mapText(scenario, (text) => text.replaceAll(`//${host}/`, `//${host}:${number}/`));
  }
  if (kind === 2)
    return setBelowSome(
      scenario,
      random,
      stepPaths(scenario, ["wait"]),
      ["duration"],
      random.around(number * random.pick([1, 1000])),
    );
  const [path] =
    random.any(
      [...walk(scenario)].filter(([at]) => /^(bytes|delay|activateAfter)$/.test(String(at.at(-1)))),
    ) ?? [];
  return path ? withValue(scenario, path, Math.min(random.around(number), 2 ** 24)) : scenario;
};

/** A number may be a lifetime, which shows only when the same requests are made again as it ends. */
const repeatAfterWait: Mutation = (scenario, { random, numbers }) => {
  const fetches = scenario.steps.flatMap((step) => (step.verb === "fetch" ? { ...step, as: undefined } : []));
  const duration = random.around((random.any(numbers) ?? 1) * random.pick([1, 1000, 1000]));
  if (fetches.length === 0 || !(duration > 0)) return scenario;
  return { ...scenario, steps: [...scenario.steps, ...fetches, { verb: "wait", duration }, ...fetches] };
};

/** Pads a step's URL to about some length. A route without a query still answers it. */
const lengthenUrl: Mutation = (scenario, { random, numbers }) => {
  const length = random.around(
    random.any(numbers.filter((number) => number >= 100 && number <= 100_000)) ?? 0,
  );
  const index = random.between(0, random.between(0, scenario.steps.length - 1));
  const step = scenario.steps[index];
  if (
    step === undefined ||
    !("url" in step) ||
    !step.url ||
    /[?#*]/.test(step.url) ||
    length <= step.url.length
  )
    return scenario;
  return withValue(scenario, ["steps", index, "url"], `${step.url}?`.padEnd(length, "x"));
};

function valueOf(type: OptionType, material: Material): Json {
  const { random, words, numbers } = material;
  if (Array.isArray(type)) return random.pick(type);
  if (typeof type !== "string") {
    const members = Object.entries(type).filter(() => random.chance(0.7));
    return Object.fromEntries(members.map(([name, member]) => [name, valueOf(member, material)]));
  }
  if (type === "boolean") return random.chance(0.8);
  return type === "string"
    ? (random.any(words) ?? "a")
    : random.pick([0, 1, 1000, 60_000, random.around(random.any(numbers) ?? 1)]);
}

const setAddedOption: Mutation = (scenario, material) => {
  const { random, options, feed } = material;
  const [name, type] = random.pick(Object.entries(options));
  return setBelowSome(
    scenario,
    random,
    stepPaths(scenario, ["fetch", "fetchLater"]),
    ["init", name],
    (random.chance(0.6) ? random.any(feed.options.get(name) ?? []) : undefined) ?? valueOf(type, material),
  );
};

/** One to three edits. The result may be no valid scenario. */
export function mutate(scenario: Scenario, random: Random, clues: Clues, options: RequestOptions): Scenario {
  const mutations: Mutation[] = [
    ...feedingsOf(clues.feed, scenario),
    ...(clues.words.length > 0 ? [addHeader, addHeader, editText, setOption] : []),
    ...(clues.words.some((word) => word.includes("/")) ? [setType] : []),
    ...(clues.numbers.some((number) => number >= 100) ? [lengthenUrl] : []),
    ...(clues.numbers.length > 0 ? [setNumber, setNumber, repeatAfterWait] : []),
    ...(Object.keys(options).length > 0 ? [setAddedOption, setAddedOption, setAddedOption] : []),
  ];
  const chosen =
    mutations.length > 0 ? random.several(1, random.lean([1, 2, 3]), () => random.pick(mutations)) : [];
  return chosen.reduce((edited, mutation) => mutation(edited, { ...clues, random, options }), scenario);
}
