import { getOrCreate } from "../../infra/lists.ts";
import type { CodeIndex } from "../code-index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { whyAbsent } from "./absent-features.ts";
import { counterparts } from "./changes.ts";
import { type Home, homeOf, isModelled } from "./coverage.ts";
import type { Outline, PinnedSpec } from "./pinned.ts";
import { stepChangesBetween } from "./step-changes.ts";
import { type AlgorithmMap, mapSteps, numbersOf, type StepHome } from "./step-map.ts";
import { parentOf } from "./step-numbers.ts";

/** What the model does about a step, and the smallest pieces of code that have it or would have it. */
export interface Standing extends Home {
  readonly standing:
    | "implemented"
    | "erratum"
    | "left out"
    /** The change brings it into code that the model has. */
    | "new"
    /** The model has its algorithm, but at a commit that lacks this step. */
    | "not in the pin"
    | "not modelled";
  /** Why it is left out, how the erratum departs from it, or the remark on its code. */
  readonly reason?: string | undefined;
  /** Its number at the pin. */
  readonly pinned?: string | undefined;
  readonly home?: StepHome | undefined;
}

const nowhere: Home = { algorithms: [], helpers: [] };

export const isInModel = ({ standing }: Pick<Standing, "standing">): boolean =>
  standing !== "left out" && standing !== "not modelled";

export const leftOut = (reason: string | undefined): Standing => ({
  standing: "left out",
  reason,
  ...nowhere,
});

export function joinHomes(homes: readonly Home[]): Home {
  const all = (key: keyof Home) => [...new Set(homes.flatMap((home) => home[key]))];
  return { algorithms: all("algorithms"), helpers: all("helpers") };
}

/** A step at the top level has none. */
export function parentStep({ steps }: Passage, step: Step): Step | undefined {
  return steps.find(({ substeps }) => substeps.includes(step));
}

function codeOf({ code: { entry, holders, file }, mark }: StepHome): Home {
  const algorithms = entry ? [entry] : holders;
  return { algorithms, helpers: algorithms.length > 0 ? [] : [`${file}:${mark.line}`] };
}

/** Where no markup groups an algorithm, its steps may follow a lesser definition, which the pin has inside that algorithm. */
function enclosingAtPin({ id, steps }: Passage, pin: readonly Outline[]): Outline | undefined {
  const prints = new Set(steps.map(({ fingerprint }) => fingerprint));
  return pin.find(
    (other) => other.anchors.includes(id) && other.steps.some(({ fingerprint }) => prints.has(fingerprint)),
  );
}

/** Finds the steps of any revision of a spec in the model, by way of their numbers at the pin. */
export class Standings {
  readonly #spec: Pick<PinnedSpec, "shortname" | "url">;
  readonly #passages: readonly Passage[];
  readonly #index: CodeIndex;
  readonly #pin: readonly Outline[];
  readonly #atPin: ReadonlyMap<Passage, Outline>;
  readonly #maps: readonly AlgorithmMap[];
  readonly #numbers = new Map<Passage, ReadonlyMap<string, string>>();

  constructor(
    spec: Pick<PinnedSpec, "shortname" | "url">,
    passages: readonly Passage[],
    pin: readonly Outline[],
    index: CodeIndex,
  ) {
    this.#spec = spec;
    this.#passages = passages;
    this.#index = index;
    this.#pin = pin;
    this.#atPin = counterparts(pin, passages);
    this.#maps = mapSteps(spec, pin, index.marked);
  }

  atPin(passage: Passage): Outline | undefined {
    return this.#atPin.get(passage) ?? enclosingAtPin(passage, this.#pin);
  }

  /** All the code that has some of a passage. */
  homeOf(passage: Passage): Home {
    const pinned = this.atPin(passage);
    return homeOf(this.#spec, pinned ?? passage, pinned ? this.#pin : this.#passages, this.#index);
  }

  /** The step whose number is "" is the passage's own words. */
  of(passage: Passage, step: Step): Standing {
    const atPin = this.atPin(passage);
    const map = this.#maps.find(({ outline }) => outline === atPin);
    const whole = this.homeOf(passage);
    const pinned = map && this.#numbersAtPin(passage, map).get(step.number);
    if (!isModelled(whole)) {
      const reason = map?.code[0]?.marks[0]?.remark;
      return { standing: reason ? "left out" : "not modelled", reason, pinned, ...nowhere };
    }
    const home = pinned === undefined ? undefined : map?.homes.get(pinned);
    if (home) {
      const { kind, remark } = home.mark;
      return { standing: kind, reason: remark || undefined, pinned, home, ...codeOf(home) };
    }
    if (map && step.number !== "" && map.outline.steps.length > 0) return this.#unpinned(passage, step, map);
    const entry = map?.outline.steps.length
      ? map.code.find((code) => code.entry && !code.range)?.entry
      : undefined;
    return { standing: "implemented", ...(entry ? { algorithms: [entry], helpers: [] } : whole) };
  }

  #numbersAtPin(passage: Passage, { outline }: AlgorithmMap): ReadonlyMap<string, string> {
    return getOrCreate(
      this.#numbers,
      passage,
      () => stepChangesBetween(passage.steps, outline.steps).numbers,
    );
  }

  /** A step that the pin lacks is left out if its parent is. Otherwise it belongs between its neighbours. */
  #unpinned(passage: Passage, step: Step, map: AlgorithmMap): Standing {
    const parent = parentStep(passage, step);
    const outer = parent && this.of(passage, parent);
    const reason = outer?.standing === "left out" ? outer.reason : whyAbsent(step);
    if (reason !== undefined) return leftOut(reason);
    const [atPin, numbers] = [this.#numbersAtPin(passage, map), numbersOf(map.outline)];
    const pinnedAmong = (steps: readonly Step[]) => steps.flatMap(({ number }) => atPin.get(number) ?? []);
    const siblings = (parent ?? passage.body).substeps;
    const at = siblings.indexOf(step);
    const [previous, next] = [pinnedAmong(siblings.slice(0, at)).at(-1), pinnedAmong(siblings.slice(at))[0]];
    if (outer && previous === undefined && next === undefined)
      return { standing: "not in the pin", ...joinHomes([outer]) };
    // The pin may have it in other words, anywhere between the nearest siblings that it shares.
    const level = numbers.filter((number) => parentOf(number) === parentOf(previous ?? next ?? ""));
    const between = level.slice(level.indexOf(previous ?? "") + 1, next ? level.indexOf(next) : undefined);
    const near = between.length > 0 ? between : [previous ?? next ?? ""];
    const homes = near.flatMap((number) => map.homes.get(number) ?? []).map(codeOf);
    const isStranger = atPin.size === 0 || homes.length === 0;
    return { standing: "not in the pin", ...(isStranger ? this.homeOf(passage) : joinHomes(homes)) };
  }
}
