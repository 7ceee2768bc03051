import type { Scenario, Step } from "../../scenario/types.ts";
import { mapSteps, mapText, type Pass, stretches, withValue } from "./edit.ts";

type Loose = Step & { as?: string; in?: string; url?: string; body?: unknown };

const referenceKeys = ["in", "name", "tab", "selector"] as const;

function refersTo(
  step: Step,
  isNamed: (name: string) => boolean,
): (typeof referenceKeys)[number] | undefined {
  return referenceKeys.find((key) => key in step && isNamed(String((step as Record<string, unknown>)[key])));
}

/** Drops the steps in [start, end), and those that name what they made. */
function without(scenario: Scenario, start: number, end: number): Scenario {
  const lost = new Set<string>();
  return mapSteps(scenario, (step: Loose, index) => {
    if ((index < start || index >= end) && !refersTo(step, (name) => lost.has(name))) return step;
    if (step.as !== undefined) lost.add(step.as);
    return null;
  });
}

export const dropSteps: Pass = function* (scenario) {
  for (const [start, end] of stretches(scenario.steps.length)) yield () => without(scenario, start, end);
};

/** Steps that only matter together, such as a navigation and the `back` that undoes it. */
export const dropPairs: Pass = function* (scenario) {
  const { length } = scenario.steps;
  for (let second = length > 12 ? 0 : length - 1; second > 0; second--) {
    for (let first = second - 1; first >= 0; first--)
      yield () => without(without(scenario, second, second + 1), first, first + 1);
  }
};

/** Responses are served in turn, so a step may be needed only to use one up, or a `release` only to undo a hold. */
export const dropStepsWithResponses: Pass = function* (scenario) {
  for (let index = scenario.steps.length - 1; index >= 0; index--) {
    const shorter = () => without(scenario, index, index + 1);
    const { verb, url }: Loose = scenario.steps[index] as Step;
    const isOwn = (route: { url: string }) => url === undefined || url.startsWith(route.url);
    const shifted = scenario.routes?.map((route) =>
      isOwn(route) && route.responses.length > 1 ? { ...route, responses: route.responses.slice(1) } : route,
    );
    yield () => (shifted ? { ...shorter(), routes: shifted } : shorter());
    // The browser numbers these itself, so dropping one renames the rest.
    yield () =>
      mapText(shorter(), (text) =>
        text.replace(/\b(prerender|popup)(\d+)\b/g, (_, stem, n) => stem + Math.max(1, n - 1)),
      );
    for (const [at, { responses }] of scenario.routes?.entries() ?? []) {
      for (const [turn, response] of responses.entries()) {
        const path = ["routes", at, "responses", turn];
        if (responses.length > 1) yield () => withValue(shorter(), path, undefined);
        const { hold, holdAfter, delay, uploadDelay, ...prompt } = response;
        const waits = (hold ?? holdAfter ?? delay ?? uploadDelay) !== undefined;
        if (waits && (verb === "release" || verb === "wait")) yield () => withValue(shorter(), path, prompt);
      }
    }
  }
};

function retarget(scenario: Scenario, from: string, to: string | undefined): Scenario {
  return mapSteps(scenario, (step) => {
    const key = refersTo(step, (name) => name === from);
    return key === undefined ? step : withValue(step, [key], to ?? (key === "in" ? undefined : "tab"));
  });
}

/** What acts in a frame, a worker or a second tab may do as well in the one above it, or in the only tab. */
export const hoistSteps: Pass = function* (scenario) {
  for (const [index, step] of scenario.steps.entries()) {
    const { as: name, in: above, url, verb }: Loose = step;
    if (name === undefined || !["iframe", "worker", "popup", "open"].includes(verb)) continue;
    const hoisted = () =>
      mapSteps(retarget(scenario, name, above), (other, at) => (at === index ? null : other));
    yield hoisted;
    if (index > 0 && scenario.steps[0]?.verb === "open")
      yield () => withValue(hoisted(), ["steps", 0, "url"], url);
    if (verb === "open")
      yield () => withValue(retarget(scenario, name, undefined), ["steps", index, "as"], undefined);
  }
};

function bytesOf({ body }: Loose): number | undefined {
  return (body as { bytes?: number } | undefined)?.bytes;
}

/** One step in place of two: going straight to a later URL, or sending two bodies or waiting two waits as one. */
export const joinSteps: Pass = function* (scenario) {
  const steps: readonly Loose[] = scenario.steps;
  const goesSomewhere = ({ verb }: Step) =>
    ["open", "goto", "iframe", "navigate", "popup", "link"].includes(verb);
  for (const [later, second] of steps.entries()) {
    for (let earlier = later - 1; earlier >= Math.max(0, later - 12); earlier--) {
      const first = steps[earlier] as Loose;
      const join = (path: string[], value: unknown) => () =>
        mapSteps(scenario, (step, at) =>
          at === later ? null : at === earlier ? withValue(step, path, value) : step,
        );
      const bytes = (bytesOf(first) ?? Number.NaN) + (bytesOf(second) ?? Number.NaN);
      if (goesSomewhere(first) && goesSomewhere(second) && second.url?.startsWith("http"))
        yield join(["url"], second.url);
      if (!Number.isNaN(bytes)) yield join(["body", "bytes"], bytes);
      if (first.verb === "wait" && second.verb === "wait")
        yield join(["duration"], first.duration + second.duration);
    }
  }
};

/** A navigation in place of a link and its click. */
export const skipLinks: Pass = function* (scenario) {
  for (const [index, step] of scenario.steps.entries()) {
    const link = scenario.steps.find(
      (other) => step.verb === "click" && other.verb === "link" && other.as === step.selector,
    );
    if (link?.verb !== "link") continue;
    const navigation: Step = withValue({ verb: "navigate", url: link.url }, ["in"], link.in);
    yield () =>
      mapSteps(scenario, (other, at) => (other === link ? null : at === index ? navigation : other));
  }
};

/** Numbers the names from 1 in the order in which they are made. */
export const renumberNames: Pass = function* (scenario) {
  const names = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const { as: name } of scenario.steps as Loose[]) {
    const stem = /^([a-z]+)\d+$/.exec(name ?? "")?.[1];
    if (name === undefined || stem === undefined) continue;
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    names.set(name, stem + counts.get(stem));
  }
  yield () =>
    mapText(scenario, (text) =>
      text.replace(/(?<=^|\|)[a-z]+\d+(?=$|\|)/g, (name) => names.get(name) ?? name),
    );
};
