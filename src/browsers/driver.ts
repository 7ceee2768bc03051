import type { WireRequest } from "../agent/network.ts";
import type { Settings } from "../agent/settings.ts";
import type { LoopbackServer } from "../compare/server/loopback.ts";
import type { ServedWeb } from "../compare/server/web.ts";
import type { Timetable } from "../compare/timetable.ts";
import type { Scenario } from "../scenario/types.ts";
import type { BrowserRun } from "./observation.ts";

/** What is the same for every browser, and is given to its driver for one run. */
export interface RunContext {
  /** All of the browser's traffic must go here. */
  readonly server: LoopbackServer;
  readonly web: ServedWeb;
  readonly timetable: Timetable;
  /** How the browser is set when a scenario says nothing. */
  readonly settings: Settings;
  /** The names whose documents are compared. */
  readonly documentNames: readonly string[];
  /** How many times as long as usual everything may take. */
  readonly slowness: number;
}

/** Starts a real browser, and carries out steps in it. */
export interface BrowserDriver {
  /** Its name and version. */
  version(server: LoopbackServer): Promise<string>;
  /** Whether the browser has made a request for itself, and not for the scenario whose text is given. */
  isOwnRequest(request: WireRequest, scenarioText: string): boolean;
  /** Starts with no tab, cookie, storage or cache entry. Throws `NotObservable`. */
  begin(scenario: Scenario, context: RunContext): Promise<BrowserRun>;
  close(): Promise<void>;
}
