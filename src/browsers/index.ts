import { chromium } from "./chromium/profile.ts";
import type { BrowserProfile } from "./profile.ts";

export const profiles: readonly BrowserProfile[] = [chromium];

/** The browser that a command stands for when none is named. */
export const usualBrowser: BrowserProfile = chromium;
