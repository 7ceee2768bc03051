import { lstatSync, mkdirSync, mkdtempSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import type { CDPSession, LaunchOptions } from "puppeteer-core";
import type { LoopbackServer } from "../../../compare/server/loopback.ts";
import { languagesOf } from "../../../infra/locale.ts";
import { BadInput, fileFault, quote } from "../../../scenario/bad-input.ts";
import { terminate } from "../../driving/processes.ts";
import { startFirst } from "./start.ts";

/** The agent's choices that Chromium has a switch for. */
export interface Switches {
  readonly bfcache: boolean;
  readonly thirdPartyCookies: boolean;
  readonly timeZone: string;
  readonly locale: string;
  /** Lifts the limits on how long a prefetch may take and be waited for, and on when a navigation repeats another, since steps take real time. */
  readonly isPatient: boolean;
}

export interface ChromiumProcess {
  /** A DevTools session with the browser itself. */
  readonly root: CDPSession;
  close(): Promise<void>;
}

const PATIENCE = [
  "PrefetchUseContentRefactor:block_until_head_timeout_immediate_prefetch/60000/block_until_head_timeout_eager_prefetch/60000/prefetch_timeout_ms/600000",
  "Prerender2NoVarySearch:wait_for_headers_timeout_eager_prerender/60000",
  "IgnoreDuplicateNavs:duplicate_nav_threshold/600s",
];

/** Chromium puts off its less urgent work, such as updating a service worker, until its first page has loaded, which may be never. */
const NO_START_UP = "ImprovedStartupBestEffortDelay:StartupDelayVisibleTabTimeout/0s";

function flags({ port, fingerprint }: LoopbackServer, { bfcache, locale, isPatient }: Switches): string[] {
  const disabled = [
    "HttpsUpgrades",
    "HttpsFirstBalancedModeAutoEnable",
    "LocalNetworkAccessChecks",
    "Prerender2MemoryControls",
    "AutofillServerCommunication",
    "NetworkTimeServiceQuerying",
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "PreloadTopChromeWebUI",
    ...(bfcache ? [] : ["BackForwardCache"]),
  ];
  return [
    `--host-resolver-rules=MAP * 127.0.0.1:${port}`,
    `--ignore-certificate-errors-spki-list=${fingerprint}`,
    `--disable-features=${disabled.join(",")}`,
    `--enable-features=${[NO_START_UP, ...(isPatient ? PATIENCE : [])].join(",")}`,
    `--lang=${locale}`,
    `--accept-lang=${languagesOf(locale).join(",")}`,
    "--no-proxy-server",
    "--disable-quic",
    "--disable-gpu",
    "--disable-component-update",
    "--disable-field-trial-config",
  ];
}

/** Chromium prefetches nothing across sites in an incognito context, so scenarios share a real profile. */
function fillProfile(folder: string, { thirdPartyCookies }: Switches): void {
  const preferences = {
    net: { network_prediction_options: 0 },
    profile: { cookie_controls_mode: thirdPartyCookies ? 0 : 1 },
    safebrowsing: { enabled: false },
    alternate_error_pages: { enabled: false },
  };
  mkdirSync(join(folder, "Default"));
  writeFileSync(join(folder, "Default", "Preferences"), JSON.stringify(preferences));
}

/** Chromium hands `mailto:` to the desktop without asking, so it is given a mail program that does nothing. */
function environmentIn(folder: string, { timeZone, locale }: Switches): NodeJS.ProcessEnv {
  writeFileSync(join(folder, "xdg-email"), "#!/bin/sh\n", { mode: 0o755 });
  return {
    ...process.env,
    PATH: [folder, process.env.PATH].join(delimiter),
    TZ: timeZone,
    LANGUAGE: locale.replaceAll("-", "_"),
  };
}

/** `Intl` follows `--lang` only where that language's pack is installed. Targets that are not pages refuse this. */
function overrideLocale(root: CDPSession, locale: string): void {
  root.connection()?.on("sessionattached", (session) => {
    (session as CDPSession).send("Emulation.setLocaleOverride", { locale }).catch(() => {});
  });
}

/** A Chromium that is killed also leaves the folder of its socket, which the profile links to. */
function deleteProfile(folder: string): void {
  const remove = (path: string) => rmSync(path, { recursive: true, force: true, maxRetries: 5 });
  const link = join(folder, "SingletonSocket");
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const socketFolder = dirname(readlinkSync(link));
    if (/chrom(e|ium)\.\w{6}$/i.test(basename(socketFolder))) remove(socketFolder);
  }
  remove(folder);
}

/** Throws `BadInput` if none of the programs starts. */
export async function launchChromium(
  programs: string[],
  server: LoopbackServer,
  switches: Switches,
): Promise<ChromiumProcess> {
  const profiles: string[] = [];
  const removeProfiles = () => profiles.forEach(deleteProfile);
  const optionsFor = (): LaunchOptions => {
    const userDataDir = mkdtempSync(join(tmpdir(), "uasim-chromium-"));
    profiles.push(userDataDir);
    fillProfile(userDataDir, switches);
    return {
      userDataDir,
      args: flags(server, switches),
      env: environmentIn(userDataDir, switches),
      handleSIGTERM: false,
      handleSIGHUP: false,
      // Puppeteer's own pages act with a user gesture and lose frames to the back/forward cache.
      targetFilter: (target) => target.type() === "browser",
      waitForInitialPage: false,
      timeout: 60_000,
      protocolTimeout: 60_000,
    };
  };
  const browser = await startFirst(programs, optionsFor).catch((error) => {
    removeProfiles();
    if (error instanceof BadInput) throw error;
    throw new BadInput(`cannot make a profile for the browser in ${quote(tmpdir())}: ${fileFault(error)}`);
  });
  process.once("exit", removeProfiles).once("SIGTERM", terminate).once("SIGHUP", terminate);
  const close = async () => {
    await browser.close();
    process.off("exit", removeProfiles).off("SIGTERM", terminate).off("SIGHUP", terminate);
    removeProfiles();
  };
  try {
    const root = await browser.target().createCDPSession();
    await root.send("Browser.setDownloadBehavior", { behavior: "deny" });
    if (switches.locale !== "en-US") overrideLocale(root, switches.locale);
    return { root, close };
  } catch (error) {
    await close();
    throw new BadInput(`the browser started, but cannot be driven: ${(error as Error).message}`);
  }
}
