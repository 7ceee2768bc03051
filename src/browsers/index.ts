import { chromium } from "./chromium/profile.ts";
import { firefox } from "./firefox/profile.ts";
import type { BrowserProfile } from "./profile.ts";

/** The browsers that the model can behave as. */
export const profiles: readonly BrowserProfile[] = [chromium];

/** The browsers that `compare` can drive. */
export const realBrowsers: readonly BrowserProfile[] = [...profiles, firefox];

/** The browser that a command stands for when none is named. */
export const usualBrowser: BrowserProfile = chromium;
