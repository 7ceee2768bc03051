import type { Patch } from "../../agent/patch.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { Driver } from "../../scenario/driver.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { needsPages } from "../../scenario/pages.ts";
import { failureReport, refusedResult, runawayFailure, stopError } from "../../scenario/result.ts";
import type { Stop } from "../../scenario/session.ts";
import type { PageProcess } from "./page-process.ts";
import { type Played, Player, type Settings } from "./player.ts";

/** Node cannot start the command from its sources, so there, as in tests, pages run in place. */
const isBuilt = !import.meta.url.endsWith(".ts");

/**
 * Runs scenarios that have pages in a process of their own, which a page can hang or fill without ending the
 * command. All others run in this one, and never pay for a second.
 */
export class GuardedPlayer {
  readonly driver: Driver;
  readonly patches: readonly Patch[];
  readonly #settings: Settings;
  readonly #player: Player;
  #process: PageProcess | undefined;

  private constructor(settings: Settings, player: Player) {
    this.#settings = settings;
    this.#player = player;
    this.driver = player.driver;
    this.patches = player.patches;
  }

  /** Lends a player for as long as `use` takes. Throws `BadInput` if the patches cannot be used. */
  static async lend<Result>(
    settings: Settings,
    use: (player: GuardedPlayer) => Promise<Result>,
  ): Promise<Result> {
    const player = new GuardedPlayer(settings, await Player.create(settings));
    try {
      return await use(player);
    } finally {
      await player.#process?.close();
      await player.#player.close();
    }
  }

  /** A scenario whose process is lost fails at the step that it had reached. */
  async play(loaded: LoadedScenario): Promise<Played> {
    if (!this.#needsGuard(loaded)) return this.#player.play(loaded);
    const { file, name } = loaded.source;
    try {
      const spec = (await this.driver.modelFor(loaded, this.patches)).patches.map(({ id }) => id);
      const outcome = await this.#playApart(loaded);
      if ("result" in outcome) return outcome;
      const failures = [failureReport(runawayFailure(outcome), loaded.source)];
      return { result: { file, name, ok: false, spec, failures, warnings: [], requests: [], ledger: [] } };
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      return { result: refusedResult(file, name, error) };
    }
  }

  /** For a command that runs pages by itself: tries them apart first, and throws `BadInput` if they would end it. */
  async vet(loaded: LoadedScenario): Promise<void> {
    if (!this.#needsGuard(loaded)) return;
    const outcome = await this.#playApart(loaded);
    if (!("result" in outcome)) throw stopError(outcome, loaded.source);
  }

  #needsGuard({ scenario }: LoadedScenario): boolean {
    return isBuilt && (this.#settings.site !== undefined || needsPages(scenario));
  }

  async #playApart(loaded: LoadedScenario): Promise<Played | Stop> {
    const { PageProcess } = await import("./page-process.ts");
    if (!this.#process?.isAlive) this.#process = new PageProcess(this.#settings);
    return this.#process.play(loaded);
  }
}
