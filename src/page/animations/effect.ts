import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomElement, unwrapDom, wrapperOf } from "../jsdom/nodes.ts";
import type { Scope } from "../scope.ts";

const DEFAULT_TIMING = {
  delay: 0,
  direction: "normal",
  duration: "auto" as number | "auto",
  easing: "linear",
  endDelay: 0,
  fill: "auto",
  iterationStart: 0,
  iterations: 1,
};

type Timing = typeof DEFAULT_TIMING;

function nonNegative(name: string): idl.Converter<number> {
  return (value) => {
    if (!(Number(value) >= 0))
      throw new TypeError(`${name} must be non-negative${name === "duration" ? " or auto" : ""}.`);
    return Number(value);
  };
}

const timingMembers = idl.dictionary("EffectTiming", {
  delay: idl.double,
  direction: idl.enumeration("PlaybackDirection", "normal", "reverse", "alternate", "alternate-reverse"),
  duration: (value) => (value === "auto" ? value : nonNegative("duration")(value)),
  easing: idl.DOMString,
  endDelay: idl.double,
  fill: idl.enumeration("FillMode", "none", "forwards", "backwards", "both", "auto"),
  iterationStart: nonNegative("iterationStart"),
  iterations: nonNegative("iterationCount"),
});

/** A number stands for the duration. */
export const timing: idl.Converter<Partial<Timing>> = idl.optional(
  (value) => timingMembers(idl.isObject(value) ? value : { duration: value }),
  {},
);

const target = idl.nullable((value) => unwrapDom(value, "Element"));

type Keyframe = Record<string, unknown>;

/** Keyframes may be a list, or a list of values for each property. */
export function keyframes(value: unknown): Keyframe[] {
  if (value === null || value === undefined) return [];
  const listed = idl.trySequence(value, (frame): Keyframe => ({ ...(frame as object) }));
  if (listed !== null) return listed;
  const columns = Object.entries(idl.object(value)).map(
    ([name, each]) => [name, idl.trySequence(each, idl.any) ?? [each]] as const,
  );
  return Array.from({ length: Math.max(0, ...columns.map(([, each]) => each.length)) }, (_, index) =>
    Object.fromEntries(
      columns.filter(([, each]) => index < each.length).map(([name, each]) => [name, each[index]]),
    ),
  );
}

/** What an effect needs of the animation that plays it. */
interface Player {
  readonly currentTime: number | null;
  readonly playbackRate: number;
  update(): void;
}

/** https://drafts.csswg.org/web-animations-1/#the-animationeffect-interface */
export class AnimationEffect extends PlatformObject {
  player: Player | null = null;
  readonly #timing: Timing = { ...DEFAULT_TIMING };

  get endTime(): number {
    return Math.max(0, this.#timing.delay + this.#activeDuration + this.#timing.endDelay);
  }

  get #duration(): number {
    return Number(this.#timing.duration) || 0;
  }

  get #activeDuration(): number {
    return this.#duration * this.#timing.iterations || 0;
  }

  getTiming(): Timing {
    return { ...this.#timing };
  }

  updateTiming(changes: Partial<Timing>): void {
    Object.assign(this.#timing, changes);
    this.player?.update();
  }

  /** Its progress is linear, whatever the easing. */
  getComputedTiming(): Record<string, unknown> {
    const { direction, fill, iterations, iterationStart } = this.#timing;
    const [activeTime, activeDuration] = [this.#activeTime(), this.#activeDuration];
    const isAtEnd = activeTime === activeDuration && iterations > 0;
    const overall = iterationStart + (isAtEnd ? iterations : (activeTime ?? 0) / this.#duration || 0);
    const currentIteration = isAtEnd ? Math.ceil(overall) - 1 : Math.floor(overall);
    const isReversed =
      direction.endsWith("reverse") !== (direction.startsWith("alternate") && currentIteration % 2 === 1);
    const progress = isReversed ? 1 - (overall - currentIteration) : overall - currentIteration;
    return {
      ...this.#timing,
      duration: this.#duration,
      fill: fill === "auto" ? "none" : fill,
      activeDuration,
      endTime: this.endTime,
      localTime: this.player?.currentTime ?? null,
      ...(activeTime === null ? { currentIteration: null, progress: null } : { currentIteration, progress }),
    };
  }

  /** Null unless it is under way, or fills. */
  #activeTime(): number | null {
    const { currentTime = null, playbackRate = 1 } = this.player ?? {};
    if (currentTime === null) return null;
    const [time, { fill }] = [currentTime - this.#timing.delay, this.#timing];
    if (time < 0 || (time === 0 && playbackRate < 0)) return /backwards|both/.test(fill) ? 0 : null;
    if (time < this.#activeDuration || (time === this.#activeDuration && playbackRate < 0)) return time;
    return /forwards|both/.test(fill) ? this.#activeDuration : null;
  }
}

/** It keeps time, and changes no style. https://drafts.csswg.org/web-animations-1/#the-keyframeeffect-interface */
export class KeyframeEffect extends AnimationEffect {
  element: DomElement | null;
  composite = "replace";
  pseudoElement: string | null = null;
  #keyframes: Keyframe[];

  constructor(scope: Scope, element: DomElement | null, frames: Keyframe[], given: Partial<Timing>) {
    super(scope);
    [this.element, this.#keyframes] = [element, frames];
    this.updateTiming(given);
  }

  get target(): unknown {
    return wrapperOf(this.element);
  }

  set target(value: unknown) {
    this.element = target(value);
  }

  getKeyframes(): Keyframe[] {
    return this.#keyframes.map(({ offset = null, ...members }, index, { length }) => ({
      offset,
      easing: "linear",
      composite: "auto",
      ...Object.fromEntries(Object.entries(members).map(([name, value]) => [name, idl.DOMString(value)])),
      computedOffset: offset ?? (length === 1 ? 1 : index / (length - 1)),
    }));
  }

  setKeyframes(frames: Keyframe[]): void {
    this.#keyframes = frames;
  }
}

defineInterface(AnimationEffect, {
  name: "AnimationEffect",
  operations: { getTiming: [], getComputedTiming: [], updateTiming: [timingMembers] },
});

defineInterface(KeyframeEffect, {
  name: "KeyframeEffect",
  construct: signature(
    [target, keyframes, timing],
    (scope, element, frames, given) => new KeyframeEffect(scope, element, frames, given),
  ),
  writable: { composite: idl.DOMString, pseudoElement: idl.nullable(idl.DOMString), target: idl.any },
  operations: { getKeyframes: [], setKeyframes: [keyframes] },
});
