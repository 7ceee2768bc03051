import type { WireRequest } from "../../../agent/network.ts";
import { defaultSettings } from "../../../agent/settings.ts";
import type { LoopbackServer } from "../../../compare/server/loopback.ts";
import type { Scenario } from "../../../scenario/types.ts";
import type { BrowserDriver, RunContext } from "../../driver.ts";
import { isWorking } from "../../driving/processes.ts";
import { findPrograms } from "../../driving/programs.ts";
import { Run } from "../../driving/run.ts";
import { type Switchable, switchableSettings } from "../../driving/settings.ts";
import { ignore, until, within } from "../../driving/waiting.ts";
import { type BrowserRun, NotObservable } from "../../observation.ts";
import { actions } from "./actions.ts";
import { inBrowserWindow } from "./browser-window.ts";
import { type FirefoxProcess, installation, launchFirefox } from "./launch.ts";
import { FirefoxView, watchPages } from "./view.ts";

/** The calls that Firefox makes to its maker and its maker's partners. */
function isFirefoxsOwn({ url, headers }: WireRequest, scenarioText: string): boolean {
  if (url.href.endsWith("/favicon.ico")) return !scenarioText.includes("favicon.ico");
  const { host } = url.origin;
  return (
    /(^|\.)(mozilla(-services)?|firefox|mozgcp|google(apis)?|gstatic|getpocket|openh264)\.(com|net|org)$/.test(
      host,
    ) &&
    !scenarioText.includes(host) &&
    !headers.has("referer")
  );
}

const LONGEST_CLOSING = 5000;
/** A beacon outlives its container, and is sent again if the server hangs up on it. */
const CANCEL_REQUESTS = '() => Services.obs.notifyObservers(null, "net:cancel-all-connections")';

/** One Firefox, kept for as long as it has the right switches. Each scenario has a container of its own. */
export class FirefoxDriver implements BrowserDriver {
  readonly isOwnRequest = isFirefoxsOwn;
  readonly #program: string;
  #instance: (FirefoxProcess & { readonly switches: string }) | null = null;

  /** Throws `BadInput` if there is no Firefox. */
  constructor(path?: string) {
    this.#program = findPrograms(installation, path)[0] as string;
  }

  async version(server: LoopbackServer): Promise<string> {
    const usual = switchableSettings("Firefox", { steps: [] }, defaultSettings);
    return `Firefox ${(this.#instance ?? (await this.#start(usual, server))).version}`;
  }

  async begin(scenario: Scenario, context: RunContext): Promise<BrowserRun> {
    const { server, settings } = context;
    const switches = switchableSettings("Firefox", scenario, settings);
    if (/strict-transport-security/i.test(JSON.stringify(scenario)))
      throw new NotObservable("Firefox runs with no certificate checks, so it is not asked about HSTS");
    const firefox = await this.#start(switches, server);
    const { connection } = firefox;
    const { userContext } = await connection.send("browser.createUserContext", {});
    // Firefox would ask ten times for an icon that the server refuses.
    const wantsIcon = JSON.stringify(scenario).includes("favicon.ico");
    await inBrowserWindow(
      connection,
      `() => Services.prefs.setBoolPref("browser.chrome.guess_favicon", ${wantsIcon})`,
    );
    if (switches.locale !== defaultSettings.locale)
      await connection.send("emulation.setLocaleOverride", {
        locale: switches.locale,
        userContexts: [userContext],
      });
    return new Run(scenario, new FirefoxView(firefox, userContext, context), actions, async () => {
      // Closing a tab may send requests, so the server refuses everything until that has died down.
      server.handler = null;
      const removed = connection
        .send("browser.removeUserContext", { userContext })
        .then(() => until(() => !isWorking(firefox.processIds()), LONGEST_CLOSING, 20))
        .then(() => inBrowserWindow(connection, CANCEL_REQUESTS))
        .then(() => true, ignore);
      const isClean = await within(20_000, removed, ignore);
      const isQuiet = () => performance.now() - server.lastActive > 50;
      if (!isClean || !(await until(isQuiet))) await this.close();
      server.hangUp();
    });
  }

  async #start(wanted: Switchable, server: LoopbackServer): Promise<FirefoxProcess> {
    const switches = JSON.stringify(wanted);
    if (this.#instance?.switches === switches && this.#instance.connection.isOpen) return this.#instance;
    await this.close();
    this.#instance = { ...(await launchFirefox(this.#program, server.port, wanted)), switches };
    await watchPages(this.#instance.connection);
    return this.#instance;
  }

  async close(): Promise<void> {
    const instance = this.#instance;
    this.#instance = null;
    await instance?.close();
  }
}
