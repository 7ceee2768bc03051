import type { BrowserProfile } from "../profile.ts";
import { breaks } from "./quirks/breaks.ts";
import { quirks } from "./quirks/index.ts";

export const chromium: BrowserProfile = {
  id: "chromium",
  name: "Chromium",
  summary: "Where Chromium 156 departs from the specs, behaves as Chromium does",
  settings: {},
  breaks,
  quirks,
};
