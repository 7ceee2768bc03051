import { chromium } from "./chromium/profile.ts";
import { firefox } from "./firefox/profile.ts";
import type { BrowserProfile } from "./profile.ts";

/** The browsers that the model can behave as, and that `compare` can drive. */
export const profiles: readonly BrowserProfile[] = [chromium, firefox];

/** The browser that a command stands for when none is named. */
export const usualBrowser: BrowserProfile = chromium;
