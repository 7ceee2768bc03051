import type { Installation } from "../../driving/programs.ts";

export const installation: Installation = {
  title: "Chromium or Chrome",
  commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
  mac: ["Chromium", "Google Chrome"].map((name) => `${name}.app/Contents/MacOS/${name}`),
  windows: ["Chromium", "Google\\Chrome"].map((name) => `${name}\\Application\\chrome.exe`),
};
