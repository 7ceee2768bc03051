import type { WireRequest } from "../../../agent/network.ts";
import { defaultSettings } from "../../../agent/settings.ts";
import {
  type BrowserRun,
  NotObservable,
  type RealBrowser,
  type RunConditions,
} from "../../../compare/observation.ts";
import { LoopbackServer } from "../../../compare/server/loopback.ts";
import { ServedWeb } from "../../../compare/server/web.ts";
import { meetsTimeLimit, Timetable } from "../../../compare/timetable.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import type { Scenario } from "../../../scenario/types.ts";
import { type ChromiumProcess, launchChromium, type Switches } from "./launch.ts";
import { findPrograms } from "./programs.ts";
import { within } from "./realms.ts";
import { ChromiumRun } from "./run.ts";
import { Stage } from "./stage.ts";
import { ignore, Tabs, until } from "./targets.ts";

interface Instance extends ChromiumProcess {
  readonly tabs: Tabs;
  readonly switches: string;
  /** An origin has asked it for client hints, and it cannot be made to forget that. */
  sendsHints?: boolean;
}

/** What a profile remembers and DevTools cannot clear. */
const LASTING =
  /strict-transport-security|critical-ch|alt-svc|report-to|reporting-endpoints|serviceWorker|use-as-dictionary|localStorage|indexedDB|caches\.|www-authenticate.*@|@.*www-authenticate/i;

function switchesFor(scenario: Scenario, duration = 0): Switches {
  const { agent = {}, schedule, state } = scenario;
  const { bfcache, thirdPartyCookies, timeZone, locale, ...rest } = { ...defaultSettings, ...agent };
  const fixed = Object.entries(rest).find(
    ([key, value]) => value !== defaultSettings[key as keyof typeof rest],
  );
  if (fixed) throw new NotObservable(`Chromium has no switch for "${fixed[0]}"`);
  if (schedule?.length) throw new NotObservable("a real browser cannot be held to a schedule");
  if (state) throw new NotObservable("a real browser cannot be given a starting state");
  return { bfcache, thirdPartyCookies, timeZone, locale, isPatient: !meetsTimeLimit(scenario, duration) };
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
export class Chromium implements RealBrowser {
  readonly #programs: string[];
  #server: LoopbackServer | null = null;
  #instance: Instance | null = null;

  /** Throws `BadInput` if there is no Chromium. */
  constructor(path?: string) {
    this.#programs = findPrograms(path);
  }

  async version(): Promise<string> {
    const { root } = this.#instance ?? (await this.#start(switchesFor({ steps: [] })));
    return (await root.send("Browser.getVersion")).product.replace(/^.*\//, "Chromium ");
  }

  async begin(scenario: Scenario, conditions: RunConditions): Promise<BrowserRun> {
    if (this.#instance?.sendsHints && scenario.steps.some(({ verb }) => verb === "expect"))
      await this.#stop();
    const instance = await this.#start(switchesFor(scenario, conditions.times.at(-1)));
    const { tabs } = instance;
    const server = this.#server as LoopbackServer;
    const text = JSON.stringify(scenario);
    instance.sendsHints ||= /accept-ch/i.test(text);
    const web = new ServedWeb(scenario, (request) => isChromiumsOwn(request, text), conditions.times.at(-1));
    server.handler = (...args) => web.receive(...args);
    const stage = new Stage(tabs, server, web, new Timetable(scenario, conditions), conditions.slowness);
    const leavesTraces =
      LASTING.test(text) || scenario.steps.some(({ verb }) => verb === "evict" || verb === "crash");
    return new ChromiumRun(scenario, stage, async () => {
      server.handler = null;
      const isClean = !leavesTraces && (await within(20_000, this.#wipe(tabs).catch(ignore), ignore));
      if (!isClean) await this.#stop();
    });
  }

  async close(): Promise<void> {
    await this.#stop();
    this.#server?.close();
    this.#server = null;
  }

  async #start(wanted: Switches): Promise<Instance> {
    const switches = JSON.stringify(wanted);
    if (this.#instance?.switches === switches) return this.#instance;
    await this.#stop();
    this.#server ??= await LoopbackServer.start();
    const process = await launchChromium(this.#programs, this.#server, wanted);
    this.#instance = { ...process, switches, tabs: await Tabs.watch(process.root) };
    return this.#instance;
  }

  async #stop(): Promise<void> {
    const instance = this.#instance;
    this.#instance = null;
    await instance?.close();
  }

  /** Closing a tab sends its deferred fetches, so the server refuses everything until that has died down. */
  async #wipe(tabs: Tabs): Promise<boolean> {
    const { root, blankPage } = tabs;
    const server = this.#server as LoopbackServer;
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
