import type { WireRequest } from "../../../agent/network.ts";
import { defaultSettings, type Settings } from "../../../agent/settings.ts";
import type { LoopbackServer } from "../../../compare/server/loopback.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import type { Scenario } from "../../../scenario/types.ts";
import type { BrowserDriver, RunContext } from "../../driver.ts";
import { findPrograms } from "../../driving/programs.ts";
import { Run } from "../../driving/run.ts";
import { switchableSettings } from "../../driving/settings.ts";
import { ignore, until, within } from "../../driving/waiting.ts";
import type { BrowserRun } from "../../observation.ts";
import { actions } from "./actions.ts";
import { installation } from "./installation.ts";
import { type ChromiumProcess, launchChromium, type Switches } from "./launch.ts";
import { Tabs } from "./targets.ts";
import { BrowserView } from "./view.ts";

interface Instance extends ChromiumProcess {
  readonly tabs: Tabs;
  readonly switches: string;
  /** An origin has asked it for client hints, and it cannot be made to forget that. */
  sendsHints?: boolean;
}

/** What a profile remembers and DevTools cannot clear. */
const LASTING =
  /strict-transport-security|critical-ch|alt-svc|report-to|reporting-endpoints|serviceWorker|"verb":"register"|use-as-dictionary|icon|"dir":|localStorage|indexedDB|caches\.|www-authenticate.*@|@.*www-authenticate/i;

function switchesFor(scenario: Scenario, settings: Settings, isPatient: boolean): Switches {
  const { bfcache, thirdPartyCookies, timeZone, locale } = switchableSettings("Chromium", scenario, settings);
  return { bfcache, thirdPartyCookies, timeZone, locale, isPatient };
}

/** Icons, the reports of those that CSP blocks, and the calls that Chromium makes to its maker. */
function isChromiumsOwn({ url, headers, body }: WireRequest, scenarioText: string): boolean {
  const isIconReport =
    headers.get("content-type") === "application/csp-report" &&
    body &&
    utf8Decode(body).includes('/favicon.ico"');
  if (isIconReport || url.href.endsWith("/favicon.ico")) return !scenarioText.includes("favicon.ico");
  const { host } = url.origin;
  return (
    /(^|\.)(google(apis)?|gstatic|gvt\d)\.com$/.test(host) &&
    !scenarioText.includes(host) &&
    !headers.has("referer")
  );
}

/** One Chromium, kept from scenario to scenario for as long as it can be wiped clean and has the right switches. */
export class ChromiumDriver implements BrowserDriver {
  readonly isOwnRequest = isChromiumsOwn;
  readonly #programs: string[];
  #instance: Instance | null = null;

  /** Throws `BadInput` if there is no Chromium. */
  constructor(path?: string) {
    this.#programs = findPrograms(installation, path);
  }

  async version(server: LoopbackServer): Promise<string> {
    const { root } =
      this.#instance ?? (await this.#start(switchesFor({ steps: [] }, defaultSettings, true), server));
    return (await root.send("Browser.getVersion")).product.replace(/^.*\//, "Chromium ");
  }

  async begin(scenario: Scenario, context: RunContext): Promise<BrowserRun> {
    const { server, settings, timetable } = context;
    if (this.#instance?.sendsHints && scenario.steps.some(({ verb }) => verb === "expect"))
      await this.close();
    const instance = await this.#start(switchesFor(scenario, settings, !timetable.meetsTimeLimit), server);
    const { tabs } = instance;
    const text = JSON.stringify(scenario);
    instance.sendsHints ||= /accept-ch/i.test(text);
    const leavesTraces =
      LASTING.test(text) || scenario.steps.some(({ verb }) => verb === "evict" || verb === "crash");
    return new Run(scenario, new BrowserView(tabs, context), actions, async () => {
      server.handler = null;
      const isClean = !leavesTraces && (await within(20_000, this.#wipe(tabs, server).catch(ignore), ignore));
      if (!isClean) await this.close();
    });
  }

  async #start(wanted: Switches, server: LoopbackServer): Promise<Instance> {
    const switches = JSON.stringify(wanted);
    if (this.#instance?.switches === switches) return this.#instance;
    await this.close();
    const process = await launchChromium(this.#programs, server, wanted);
    this.#instance = { ...process, switches, tabs: await Tabs.watch(process.root) };
    return this.#instance;
  }

  async close(): Promise<void> {
    const instance = this.#instance;
    this.#instance = null;
    await instance?.close();
  }

  /** Closing a tab sends its deferred fetches, so the server refuses everything until that has died down. */
  async #wipe(tabs: Tabs, server: LoopbackServer): Promise<boolean> {
    const { root, blankPage } = tabs;
    if (root.detached) return false;
    await Promise.allSettled(
      tabs.all.map(({ info: { targetId } }) => root.send("Target.closeTarget", { targetId })),
    );
    if (!(await until(() => tabs.all.length === 0))) return false;
    server.hangUp();
    await blankPage.send("Network.clearBrowserCache");
    await root.send("Storage.clearCookies");
    return (await until(() => performance.now() - server.lastActive > 50)) === true;
  }
}
