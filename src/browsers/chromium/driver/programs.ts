import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";
import { BadInput, quote } from "../../../scenario/bad-input.ts";

type Host = Pick<NodeJS.Process, "platform" | "env">;

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

function macLocations({ HOME }: Host["env"]): string[] {
  const folders = ["/Applications", ...(HOME ? [posix.join(HOME, "Applications")] : [])];
  return ["Chromium", "Google Chrome"].flatMap((name) =>
    folders.map((folder) => posix.join(folder, `${name}.app/Contents/MacOS`, name)),
  );
}

function windowsLocations(env: Host["env"]): string[] {
  const folders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) => env[name] || []);
  return ["Chromium", "Google\\Chrome"].flatMap((name) =>
    folders.map((folder) => win32.join(folder, name, "Application\\chrome.exe")),
  );
}

/** Where Chromium or Chrome may be: on `PATH`, and then where their installers put them. */
export function usualLocations({ platform, env }: Host): string[] {
  const [paths, names] = platform === "win32" ? [win32, ["chrome.exe"]] : [posix, NAMES];
  const folders = (env.PATH ?? "").split(paths.delimiter).filter(Boolean);
  return [
    ...names.flatMap((name) => folders.map((folder) => paths.join(folder, name))),
    ...(platform === "darwin" ? macLocations(env) : []),
    ...(platform === "win32" ? windowsLocations(env) : []),
  ];
}

/** What tells a program from another, whatever links lead to it. Nothing for what is not a program. */
function identityOf(path: string): string | undefined {
  try {
    accessSync(path, constants.X_OK);
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** The programs to try, in order: the given one, or all that are installed. Throws `BadInput` if there is none. */
export function findPrograms(given: string | undefined): string[] {
  const found = new Map<string, string>();
  for (const path of given === undefined ? usualLocations(process) : [given]) {
    const identity = identityOf(path);
    if (identity !== undefined && !found.has(identity)) found.set(identity, path);
  }
  if (found.size > 0) return [...found.values()];
  throw new BadInput(
    given === undefined
      ? "there is no Chromium or Chrome on PATH or where it is usually installed; install one, or name it with --browser-path"
      : `--browser-path: ${quote(given)} is not a program`,
  );
}
