import type { Agent } from "../../agent/agent.ts";
import type { Change } from "../../agent/patch.ts";
import { defaultSettings } from "../../agent/settings.ts";
import { type BrowserProfile, patchOfProfile } from "../../browsers/profile.ts";
import { inOrder, type Quirk, withNeeds } from "../../browsers/quirk.ts";
import { createModel, type Model } from "../../model.ts";

/** One thing that a profile changes: a quirk, or one of its settings. */
export interface Part extends Change, Pick<Quirk, "lacks"> {
  /** A quirk's id, or a setting's name. */
  readonly id: string;
  readonly summary: string;
  readonly quirk: Quirk | null;
}

/** Says whether a quirk's replacement of an algorithm is in force. */
type Switch = (quirk: Quirk, algorithm: string) => boolean;
type Run = (ua: Agent, ...args: unknown[]) => unknown;

/** A browser's profile as a model, whole or with only some of its parts. */
export class BrowserModel {
  readonly profile: BrowserProfile;
  readonly whole: Model;
  /** In the order in which they are applied. */
  readonly parts: readonly Part[];
  readonly #quirks: readonly Quirk[];
  readonly #switches = new WeakMap<Agent, Switch>();
  #switched: Model | undefined;

  constructor(profile: BrowserProfile) {
    this.profile = profile;
    this.whole = createModel([patchOfProfile(profile)]);
    this.#quirks = inOrder(profile.quirks);
    this.parts = [
      ...Object.entries(profile.settings ?? {}).map(([id, value]) => ({
        id,
        summary: `The setting \`${id}\` is ${value}.`,
        settings: { [id]: value },
        quirk: null,
      })),
      ...this.#quirks.map((quirk) => ({ ...quirk, quirk })),
    ];
  }

  /** The parts' quirks and those that they need, in order. */
  quirksOf(parts: readonly Part[]): Quirk[] {
    const wanted = new Set(parts.flatMap(({ quirk }) => quirk ?? []));
    for (const quirk of wanted)
      if (quirk.needs?.some((id) => !parts.some((part) => part.id === id)))
        for (const needed of withNeeds(quirk, this.#quirks)) wanted.add(needed);
    return this.#quirks.filter((quirk) => wanted.has(quirk));
  }

  /**
   * The living model with these parts alone. A search for a cause tries thousands of such sets, so they share one
   * table, in which each agent has its own replacements switched on.
   */
  only(parts: readonly Part[], replaces: Switch = () => true): Model {
    const switched = (this.#switched ??= this.#createSwitched());
    const quirks = new Set(this.quirksOf(parts));
    const changes = [...parts.filter(({ quirk }) => quirk === null), ...quirks];
    const settings = Object.assign({}, defaultSettings, ...changes.map((change) => change.settings));
    const constants = Object.assign({}, switched.constants, ...changes.map((change) => change.constants));
    const createAgent: Model["createAgent"] = (options) => {
      const ua = switched.createAgent({ ...options, settings: { ...settings, ...options.settings } });
      this.#switches.set(ua, (quirk, algorithm) => quirks.has(quirk) && replaces(quirk, algorithm));
      return Object.assign(ua, { constants });
    };
    return { ...switched, settings, constants, createAgent };
  }

  #createSwitched(): Model {
    const parts = this.#quirks.map(
      (quirk): Change => ({
        algorithms: (base) => {
          const entries = Object.entries(quirk.algorithms?.(base) ?? {}).map(([name, own]) => {
            const [on, off] = [own as Run, Reflect.get(base, name) as Run];
            const run: Run = (ua, ...args) => (this.#switches.get(ua)?.(quirk, name) ? on : off)(ua, ...args);
            return [name, run];
          });
          return Object.fromEntries(entries);
        },
      }),
    );
    return createModel([{ id: this.profile.id, summary: this.profile.summary, parts }]);
  }
}
