// Mutations that put a change's own headers, rule keys and options into a scenario.
import type { Json, RouteResponse, Scenario, Step, Verb } from "../../scenario/types.ts";
import { mapText, withValue } from "../shrink/edit.ts";
import type { Feed } from "./feed.ts";
import { headerValueFor, type Makings, withRightDigests } from "./header-values.ts";
import {
  fetchers,
  mapResponses,
  responsePaths,
  rulePaths,
  setBelow,
  someOf,
  stepPaths,
  valueAt,
  withCatchAll,
} from "./placing.ts";

const MOST_MEMBERS = 8;

type Feeding = (scenario: Scenario, material: Makings & { readonly feed: Feed }) => Scenario;

/** Half of the responses that get the header may also be stored, since what they set up often lasts only so long. */
const feedHeader: Feeding = (scenario, material) => {
  const { random, feed } = material;
  const [name, sample] = random.pick([...feed.headers]);
  if (random.chance(0.2)) {
    const steps = someOf(stepPaths(scenario, fetchers), random);
    return setBelow(scenario, steps, ["headers", name], headerValueFor(sample, material));
  }
  const routed = withCatchAll(scenario);
  const paths = someOf(responsePaths(routed), random);
  const fresh = random.chance(0.5)
    ? setBelow(routed, paths, ["headers", "Cache-Control"], "max-age=60")
    : routed;
  return paths.reduce((edited, path) => {
    const value = headerValueFor(sample, material, valueAt<RouteResponse>(edited, path).body);
    return setBelow(edited, [path], ["headers", name], value);
  }, fresh);
};

const feedRequestHeader: Feeding = (scenario, { random, feed }) =>
  setBelow(scenario, stepPaths(scenario, fetchers), ["headers", random.pick(feed.requestHeaders)], "a");

/** The generator's second site becomes another origin of its first. */
const feedSameSite: Feeding = (scenario) =>
  mapText(scenario, (text) => text.replaceAll("//b.example", "//b.a.example"));

/** The values to try for a rule's key, the likeliest first. */
export function ruleValues(given: readonly Json[]): Json[] {
  return [...given, true, false];
}

const feedRule: Feeding = (scenario, { random, feed, words, numbers }) => {
  const [key, given] = random.pick([...feed.rules]);
  const [word = "a", number = 1] = [random.any(words), random.any(numbers)];
  const value = random.lean([...ruleValues(given), word, number, [word]]);
  return setBelow(scenario, someOf(rulePaths(scenario), random), [key], value);
};

const takers: Readonly<Record<string, readonly Verb[]>> = {
  destination: ["bareFetch"],
  initiatorType: ["bareFetch"],
  keepalive: ["fetch", "bareFetch"],
  referrerPolicy: [...fetchers, "load", "iframe", "link"],
};

/** Most of the choices of a statement or two, in the same steps. A fetch becomes bare for what no page can choose. */
const feedChoices: Feeding = (scenario, { random, feed }) => {
  const all = random.several(1, 2, () => random.pick(feed.choices)).flat();
  const rivals = (key: string) => all.filter(([other]) => other === key);
  const chosen = [...new Set(all.map(([key]) => key))]
    .filter(() => random.chance(0.85))
    .map((key) => random.pick(rivals(key)));
  const needsBare = chosen.some(([key]) => takers[key]?.includes("fetch") === false);
  return someOf(stepPaths(scenario, [...fetchers, "load", "iframe", "link"]), random).reduce(
    (edited, path) => {
      const old = valueAt<Step>(edited, path);
      const step =
        needsBare && (old.verb === "fetch" || old.verb === "load")
          ? { verb: "bareFetch" as const, url: old.url }
          : old;
      const taken = chosen.filter(([key]) => (takers[key] ?? fetchers).includes(step.verb));
      return withValue(edited, path, { ...step, ...Object.fromEntries(taken) });
    },
    scenario,
  );
};

/** Each as many times as its weight. */
export function feedingsOf(feed: Feed, scenario: Scenario): Feeding[] {
  const { headers, requestHeaders, comparesSites, rules, choices } = feed;
  return [
    ...(headers.size > 0 ? Array(5).fill(feedHeader) : []),
    ...(requestHeaders.length > 0 ? Array(5).fill(feedRequestHeader) : []),
    ...(comparesSites ? Array(5).fill(feedSameSite) : []),
    ...(rules.size > 0 && scenario.steps.some(({ verb }) => verb === "rules") ? Array(8).fill(feedRule) : []),
    ...(choices.length > 0 ? Array(4).fill(feedChoices) : []),
  ];
}

/** The scenario with one thing more in every response: a member of a dictionary that it has, or another of the headers. */
export function* withMoreHeaders(scenario: Scenario, { headers }: Feed): Generator<Scenario> {
  const routed = withCatchAll(scenario);
  for (const [name, { members = [], values = [] }] of headers) {
    const changing = (value: (old: string | string[] | undefined) => string | undefined) =>
      mapResponses(routed, (response) => {
        const now = value(response.headers?.[name]);
        return now === undefined ? response : { ...response, headers: { ...response.headers, [name]: now } };
      });
    const isDictionary = routed.routes?.some(({ responses }) =>
      responses.some((one) => one.headers?.[name]?.includes("=")),
    );
    for (const value of [...values, ...(isDictionary ? [] : members.slice(0, 3))])
      yield changing((old) => (old ? undefined : value));
    for (const member of isDictionary ? members.slice(0, MOST_MEMBERS) : []) {
      for (const value of ['"a"', '("")'])
        yield changing((old) => old && `${String(old)}, ${member}=${value}`);
    }
  }
}

/** The scenario with each digest in the change's headers put right for its body. */
export function withDigestsMended(scenario: Scenario, feed: Feed): Scenario {
  return mapResponses(scenario, (response) => {
    const lines = Object.entries(response.headers ?? {}).map(([name, value]) => {
      const [, sample] = [...feed.headers].find(([own]) => own.toLowerCase() === name.toLowerCase()) ?? [];
      return [name, sample ? withRightDigests(String(value), sample, response.body) : value];
    });
    return lines.length > 0 ? { ...response, headers: Object.fromEntries(lines) } : response;
  });
}
