import { chromium } from "./chromium/profile.ts";
import type { BrowserProfile } from "./profile.ts";

export const profiles: readonly BrowserProfile[] = [chromium];
