import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { scratch } from "../support/scratch.ts";

const processesIn = (folder) =>
  execFileSync("ps", ["-Aww", "-o", "args"], { encoding: "utf8" })
    .split("\n")
    .filter((line) => line.includes(`--user-data-dir=${folder}`));

// A signal needs a process of its own, so this runs the built command.
it.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "compare leaves no browser and no profile after %s",
  async (signal) => {
    const scenarios = Array(200).fill("steps: [open: https://a.example/, fetch: /x]").join("\n---\n");
    const file = join(scratch({ "a.yaml": scenarios }), "a.yaml");
    const temporary = scratch();
    const child = spawn(process.execPath, ["dist/cli/main.js", "compare", file, "--spec", "chromium"], {
      env: { ...process.env, TMPDIR: temporary },
    });
    onTestFinished(() => child.kill());
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    const closed = once(child, "close");
    await Promise.race([once(child.stdout, "data"), closed]);
    expect(processesIn(temporary)).not.toEqual([]);

    child.kill(signal);
    await closed;
    await expect.poll(() => processesIn(temporary), { timeout: 30_000 }).toEqual([]);
    expect([stderr, readdirSync(temporary)]).toEqual(["", []]);
  },
);
