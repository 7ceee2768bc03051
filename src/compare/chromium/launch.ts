import {
  accessSync,
  constants,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { constants as system, tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import type { CDPSession } from "puppeteer-core";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import type { LoopbackServer } from "../server/loopback.ts";

/** The agent's choices that Chromium has a switch for. */
export interface Switches {
  readonly bfcache: boolean;
  readonly thirdPartyCookies: boolean;
  /** Lifts the limits on how long a prefetch may take and be waited for, and on when a navigation repeats another, since steps take real time. */
  readonly isPatient: boolean;
}

export interface ChromiumProcess {
  /** A DevTools session with the browser itself. */
  readonly root: CDPSession;
  close(): Promise<void>;
}

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findChromium(given: string | undefined, searchPath = process.env.PATH ?? ""): string {
  if (given !== undefined) {
    if (isProgram(given)) return given;
    throw new BadInput(`--browser-path: ${quote(given)} is not a program`);
  }
  const folders = searchPath.split(delimiter).filter(Boolean);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);
  if (found) return found;
  throw new BadInput("there is no Chromium on PATH; install it, or name it with --browser-path");
}

const PATIENCE = [
  "PrefetchUseContentRefactor:block_until_head_timeout_immediate_prefetch/60000/block_until_head_timeout_eager_prefetch/60000/prefetch_timeout_ms/600000",
  "Prerender2NoVarySearch:wait_for_headers_timeout_eager_prerender/60000",
  "IgnoreDuplicateNavs:duplicate_nav_threshold/600s",
].join(",");

function flags({ port, fingerprint }: LoopbackServer, { bfcache, isPatient }: Switches): string[] {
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
    ...(isPatient ? [`--enable-features=${PATIENCE}`] : []),
    "--no-proxy-server",
    "--disable-quic",
    "--disable-gpu",
    "--disable-component-update",
    "--disable-field-trial-config",
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ];
}

/** Chromium prefetches nothing across sites in an incognito context, so scenarios share a real profile. */
function createProfile({ thirdPartyCookies }: Switches): string {
  const folder = mkdtempSync(join(tmpdir(), "uasim-chromium-"));
  const preferences = {
    net: { network_prediction_options: 0 },
    profile: { cookie_controls_mode: thirdPartyCookies ? 0 : 1 },
    safebrowsing: { enabled: false },
    alternate_error_pages: { enabled: false },
  };
  mkdirSync(join(folder, "Default"));
  writeFileSync(join(folder, "Default", "Preferences"), JSON.stringify(preferences));
  return folder;
}

/** Chromium hands `mailto:` to the desktop without asking, so it is given a mail program that does nothing. */
function environmentIn(folder: string): NodeJS.ProcessEnv {
  writeFileSync(join(folder, "xdg-email"), "#!/bin/sh\n", { mode: 0o755 });
  return { ...process.env, PATH: [folder, process.env.PATH].join(delimiter) };
}

/** Unlike the signal's default, this lets the browser be killed and its profile removed. */
const terminate = (signal: NodeJS.Signals) => process.exit(128 + system.signals[signal]);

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

export async function launchChromium(
  executablePath: string,
  server: LoopbackServer,
  switches: Switches,
): Promise<ChromiumProcess> {
  const { launch } = await import("puppeteer-core");
  const userDataDir = createProfile(switches);
  const removeProfile = () => deleteProfile(userDataDir);
  try {
    const browser = await launch({
      executablePath,
      userDataDir,
      args: flags(server, switches),
      env: environmentIn(userDataDir),
      pipe: true,
      handleSIGTERM: false,
      handleSIGHUP: false,
      // Puppeteer's own pages act with a user gesture and lose frames to the back/forward cache.
      targetFilter: (target) => target.type() === "browser",
      waitForInitialPage: false,
      timeout: 60_000,
      protocolTimeout: 60_000,
    });
    process.once("exit", removeProfile).once("SIGTERM", terminate).once("SIGHUP", terminate);
    const root = await browser.target().createCDPSession();
    await root.send("Browser.setDownloadBehavior", { behavior: "deny" });
    const close = async () => {
      await browser.close();
      process.off("exit", removeProfile).off("SIGTERM", terminate).off("SIGHUP", terminate);
      removeProfile();
    };
    return { root, close };
  } catch (error) {
    removeProfile();
    throw new BadInput(
      `cannot start ${quote(executablePath)}: ${String((error as Error).message).split("\n")[0]}`,
    );
  }
}
