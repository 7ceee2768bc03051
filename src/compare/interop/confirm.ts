import { isDeepStrictEqual } from "node:util";
import { type BrowserProfile, patchOfProfile } from "../../browsers/profile.ts";
import { createModel, type Model } from "../../model.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { CompareOptions } from "../compare.ts";
import { Comparer } from "../comparer.ts";
import { predict, withNames } from "../predict.ts";
import { RealBrowser } from "../real-browser.ts";

/** What a real browser said to its profile's departure from the specs. */
export interface Confirmation {
  readonly browser: string;
  /** The real browser's name and version. */
  readonly version: string;
  readonly verdict: "confirmed" | "refuted" | "not observable";
  /** Why it is not confirmed. */
  readonly why: string | null;
}

/** The facts in which a step gives its own result. */
const RESULTS = ["holds", "quota", "threw", "returned", "failed", "settled"];

/** A real browser, which is asked whether it does what its profile does. */
export class Confirmer {
  readonly #comparer: Comparer;
  readonly #model: Model;

  private constructor(browser: RealBrowser, options: CompareOptions) {
    this.#comparer = new Comparer(browser, options);
    this.#model = createModel([patchOfProfile(browser.profile)]);
  }

  /** Throws `BadInput` if the browser is not installed. */
  static async open(profile: BrowserProfile, options: CompareOptions, path?: string): Promise<Confirmer> {
    return new Confirmer(await RealBrowser.open(profile, path), options);
  }

  get id(): string {
    return this.#comparer.browser.profile.id;
  }

  /** `scenario` ends with a check that holds under the profile and not under the specs. */
  async confirm(scenario: Scenario | null): Promise<Confirmation> {
    const version = await this.#comparer.browser.version();
    const [verdict, why] = scenario
      ? await this.#judge(scenario)
      : (["not observable", "no expectation can show the difference"] as const);
    return { browser: this.id, version, verdict, why };
  }

  close(): Promise<void> {
    return this.#comparer.browser.close();
  }

  async #judge(scenario: Scenario): Promise<[Confirmation["verdict"], string | null]> {
    const { gaps, seen, differences } = await this.#comparer.compare(scenario, this.#model);
    const shown = seen.get(scenario.steps.length - 1)?.facts;
    if (gaps.length > 0 || !shown) return ["not observable", gaps[0]?.why ?? "the last step did not settle"];
    const wanted = predict(withNames(scenario), this.#model).predictions.at(-1)?.facts ?? {};
    const told = differences.map(
      ({ subject, model, browser }) =>
        `${subject} is ${JSON.stringify(browser)}, not ${JSON.stringify(model)}`,
    );
    if (RESULTS.some((key) => !isDeepStrictEqual(shown[key] ?? null, wanted[key] ?? null)))
      return [
        "refuted",
        told[0] ?? "the last check fails, as it does under the profile with another order of tasks",
      ];
    // A check that something is absent also holds in a browser that never got that far.
    const elsewhere = differences.findIndex(({ kind }) => !kind.startsWith("header "));
    return elsewhere < 0
      ? ["confirmed", null]
      : ["not observable", `the check holds, but perhaps for another reason, since ${told[elsewhere]}`];
  }
}
