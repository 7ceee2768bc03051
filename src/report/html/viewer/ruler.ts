import type { Run } from "../data.ts";
import { type Axis, thinned } from "./axis.ts";
import { type Child, fill, h, span } from "./dom.ts";
import { placed } from "./lanes.ts";
import type { Scene } from "./scene.ts";
import { formatTime } from "./words.ts";

const CLOCK_WIDTH = 46;

/** The clock wherever it moves on, and at the left edge. A reading with no room after its mark goes before it. */
function clockReadings({ ticks }: Run, axis: Axis, width: number): Child {
  const gap = CLOCK_WIDTH / width;
  const changes = ticks.flatMap(([, time], tick) =>
    time === ticks[tick - 1]?.[1] ? [] : [{ time, mark: axis.ticks[tick] ?? 0 }],
  );
  const readings = changes
    .filter(({ mark }, index) => mark <= 1 && (changes[index + 1]?.mark ?? 1) > 0)
    .map(({ time, mark }) => ({
      time,
      mark: Math.max(0, mark),
      at: mark > 1 - gap ? mark - gap : Math.max(0, mark),
    }));
  return thinned(readings, gap).map(({ time, mark, at }) =>
    placed(span(at < mark ? "clock.last" : "clock", formatTime(time)), mark),
  );
}

/** The steps' numbers and the clock above a waterfall, and the lines and the chosen step's band behind it. */
export class Ruler {
  readonly element = h("span.lane.ruler", { "aria-hidden": true });
  readonly backdrop = h(".lane.backdrop", { "aria-hidden": true });
  readonly #scene: Scene;
  readonly #run: Run;
  #axis: Axis = { ticks: [], steps: [] };

  constructor(scene: Scene, run: Run) {
    this.#scene = scene;
    this.#run = run;
    this.element.addEventListener("click", ({ clientX }) => {
      const { left, width } = this.element.getBoundingClientRect();
      scene.pickStep(this.#axis.steps.findLastIndex((bound) => bound <= (clientX - left) / width) + 1);
    });
    new ResizeObserver(() => this.draw(this.#axis)).observe(this.element);
  }

  draw(axis: Axis): void {
    this.#axis = axis;
    const scene = this.#scene;
    const { step } = scene.choice;
    const width = this.element.clientWidth || 1;
    const gap = (8 + 7 * String(scene.numberOf(scene.steps.length)).length) / width;
    const [from = 0, to = 0] = axis.steps.slice(step - 1, step + 1);
    const others = axis.steps
      .slice(0, -1)
      .map((at, index) => ({ at, number: scene.numberOf(index + 1) }))
      .filter(({ at }) => Math.abs(at - Math.max(0, from)) >= gap);
    const marks = thinned(others, gap * (scene.steps.length > 40 ? 2 : 1));
    fill(
      this.element,
      placed(span("band"), from, to),
      marks.map(({ at, number }) => placed(span("step-number", String(number)), at)),
      placed(span("step-number.chosen", String(scene.numberOf(step))), from, to),
      clockReadings(this.#run, axis, width),
    );
    fill(
      this.backdrop,
      placed(span("band"), from, to),
      marks.map(({ at }) => placed(span("line"), at)),
    );
  }
}
