import { defaultSettings } from "../agent/settings.ts";
import type { BrowserDriver } from "../browsers/driver.ts";
import type { BrowserRun, RunConditions } from "../browsers/observation.ts";
import type { BrowserProfile } from "../browsers/profile.ts";
import type { Scenario } from "../scenario/types.ts";
import { documentNames } from "./predict.ts";
import { LoopbackServer } from "./server/loopback.ts";
import { ServedWeb } from "./server/web.ts";
import { Timetable } from "./timetable.ts";

/** A browser's driver, with the server that answers it. */
export class RealBrowser {
  readonly profile: BrowserProfile;
  readonly #driver: BrowserDriver;
  readonly #server: LoopbackServer;

  private constructor(profile: BrowserProfile, driver: BrowserDriver, server: LoopbackServer) {
    this.profile = profile;
    this.#driver = driver;
    this.#server = server;
  }

  /** Throws `BadInput` if the browser is not installed, or not at `path`. */
  static async open(profile: BrowserProfile, path?: string): Promise<RealBrowser> {
    return new RealBrowser(profile, await profile.createDriver(path), await LoopbackServer.start());
  }

  version(): Promise<string> {
    return this.#driver.version(this.#server);
  }

  /** Throws `NotObservable`. */
  async begin(scenario: Scenario, conditions: RunConditions): Promise<BrowserRun> {
    const [server, text] = [this.#server, JSON.stringify(scenario)];
    const timetable = new Timetable(scenario, conditions, this.profile.timeLimits);
    const web = new ServedWeb(
      scenario,
      (request) => this.#driver.isOwnRequest(request, text),
      conditions.times.at(-1),
      (request) => timetable.arrivalOf(request),
    );
    const run = await this.#driver.begin(scenario, {
      server,
      web,
      timetable,
      settings: { ...defaultSettings, ...this.profile.settings },
      documentNames: documentNames(scenario),
      slowness: conditions.slowness,
    });
    server.handler = (...args) => web.receive(...args);
    server.hasHttp2 = (host) => web.hasHttp2(host);
    return run;
  }

  async close(): Promise<void> {
    await this.#driver.close();
    this.#server.close();
  }
}
