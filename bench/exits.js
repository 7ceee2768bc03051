import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, printTable } from "./measure.js";

const program = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const mixpanel = createRequire(import.meta.url).resolve("mixpanel-browser/dist/mixpanel.umd.js");

const products = Array.from({ length: 1000 }, (_, n) => `<li><a href="/products/${n}">Product ${n}</a>`).join(
  "",
);

const sites = {
  "One beacon": `<body><script>onpagehide = () => navigator.sendBeacon("/left")</script>`,
  "Mixpanel, 1,000 links and 100 events": `<body><ul>${products}</ul><script src="/mixpanel.js"></script><script>
    mixpanel.init("token");
    for (let n = 0; n < 100; n++) mixpanel.track("Event " + (n % 10), { n });
  </script>`,
};

function seconds(...args) {
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    execFileSync(process.execPath, [program, ...args], { stdio: "ignore" });
    return (performance.now() - start) / 1000;
  });
  return median(times);
}

/** The whole command, beside one visit to the same page. */
export function exits() {
  const folder = mkdtempSync(join(tmpdir(), "uasim-bench-"));
  copyFileSync(mixpanel, join(folder, "mixpanel.js"));
  const rows = Object.entries(sites).map(([name, page]) => {
    writeFileSync(join(folder, "index.html"), page);
    const times = [["exits"], ["exits", "--browser", "chromium"], ["visit"]].map((command) =>
      seconds(...command, "https://shop.example/", "--dir", folder),
    );
    return [name, ...times.map((time) => `${time.toFixed(1)} s`), (times[0] / times[2]).toFixed(1)];
  });
  rmSync(folder, { recursive: true });
  printTable(["Page", "exits", "In one browser", "visit", "Ratio"], rows);
}
